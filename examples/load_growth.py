"""In which year does the load outgrow the network?

    python examples/load_growth.py [NETWORK]

The load grows by 4% a year. For each year, this solves the power flow and plans every single fault.
"""

import sys

import core

GROWTH = 1.04

network = core.load_network(sys.argv[1] if len(sys.argv) > 1 else "sections-53")
print("Year  Load (kW)  Losses (kW)  Lowest (pu)  Limits broken  Faults that a limit leaves dark")
for year in (0, 3, 6, 9):
    buses = network.tables()["buses"]
    for column in ("p_kw", "q_kvar"):  # To grow one area alone, choose the rows here.
        buses[column] = [load * GROWTH**year for load in buses[column]]
    grown = network.with_tables(buses=buses)

    flow, faults = core.flow(grown), core.screen(grown, effort=0.1).totals
    print(
        f"{year:4}  {sum(buses['p_kw']):9,.0f}  {flow.loss_kw:11,.1f}  {flow.v_min_pu:11.4f}  "
        f"{len(flow.violations):13}  {faults.blocked} of {faults.screened}"
    )
