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

# Plan every fault, and take the one that cuts off most healthy load.
screening = core.screen(network, faults="branches", at="peak")
faults = screening.tables()["faults"]
affected_kva = {
    name: kva or 0 for name, kva in zip(faults["id"], faults["affected_kva"], strict=True)
}
worst = max(affected_kva, key=affected_kva.__getitem__)
print(f"{screening!r}\nA fault on {worst} cuts off {affected_kva[worst]:,.0f} kVA.\n")

result = core.restore(network, fault_branch=worst, at="peak")
plan = result.recommended
for number, step in enumerate(plan.steps, 1):
    print(f"{number:3}  {step.minute:4.0f} min  {step.action:10} {step.device or step.target}")
print(f"Restored: {plan.restored_kva:,.0f} kVA. Left dark: {plan.unserved_kva:,.0f} kVA.")
for warning in plan.warnings:
    print("Warning:", warning)

result.export("order.xlsx")
result.diagram().save("plan.png")
