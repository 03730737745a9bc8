"""Which does more for its price: a new tie, or a larger conductor on the trunk?

    python examples/two_reinforcements.py

It prints the two beside the network as it is, and writes them to reinforcements.xlsx.
"""

import core

network = core.load_network("valley-phases").with_tables(
    conductor_types=[{"id": "336 AAC", "r_ohm_per_km": 0.19, "x_ohm_per_km": 0.38, "max_a": 510}]
)
result = core.compare(
    network,
    variants={
        "New tie": core.NewTie("h6", "t5", length_km=1.0),
        "Larger trunk": core.Reconductor("336 AAC", from_bus="h1", to_bus="h4"),
    },
    load_factor=1.5,  # The load that is expected in some years.
    line_failures=0.1,  # For each km and year.
    effort=0.1,
)
print(result)
result.export("reinforcements.xlsx")

for variant in result.variants:
    saved_kva = result.base.figures.mean_dark_kva - variant.figures.mean_dark_kva
    print(f"{variant.name}: {saved_kva:,.0f} kVA less dark in a fault, for {variant.price:,.0f}")
