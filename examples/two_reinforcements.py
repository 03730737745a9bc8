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
        "New tie": core.NewTie("h2", "t2", conductor="336 AAC", length_km=1.5),
        "Larger trunk": core.Reconductor("336 AAC", from_bus="h1", to_bus="h3"),
    },
    load_factor=1.3,  # The load that is expected in some years.
)
print(result)
result.export("reinforcements.xlsx")

for variant in result.variants:
    saved_kva = result.base.figures.mean_dark_kva - variant.figures.mean_dark_kva
    print(f"{variant.name}: {saved_kva:,.0f} kVA less dark in a fault, for {variant.price:,.0f}")
