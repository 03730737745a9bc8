"""The worst fault of a utility's BDGD at its peak, and the switching order for it.

    python examples/bdgd_fault_study.py BDGD.gdb.zip

It writes order.xlsx and plan.png.
"""

import sys

import core

if len(sys.argv) != 2:
    sys.exit(__doc__)
network = core.load_network(sys.argv[1])
print(repr(network), repr(core.check(network, at="peak")), sep="\n")

# A quick screening finds the fault that cuts off most healthy load. That one is planned in full.
screening = core.screen(
    network, faults="branches", at="peak", repair_hours=0, balanced=True, effort=0.1
)
faults = screening.tables()["faults"]
affected_kva = {
    name: kva or 0 for name, kva in zip(faults["id"], faults["affected_kva"], strict=True)
}
worst = max(affected_kva, key=affected_kva.__getitem__)
print(f"{screening!r}\nA fault on {worst} cuts off {affected_kva[worst]:,.0f} kVA.\n")

result = core.restore(network, fault_branch=worst, at="peak")
print(result)
plan = result.recommended
print(f"Restored: {plan.restored_kva:,.0f} kVA. Left dark: {plan.unserved_kva:,.0f} kVA.")

result.export("order.xlsx")
result.diagram().save("plan.png")
