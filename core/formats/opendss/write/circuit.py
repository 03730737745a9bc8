"""A network as one OpenDSS script."""

import numpy as np

from core.formats.opendss.write.branches import write_branches
from core.formats.opendss.write.script import HERTZ, Script
from core.formats.opendss.write.shunts import write_loads, write_shunts, write_sources
from core.network.model import Network


def opendss_bytes(network: Network) -> bytes:
    script, buses = Script(network), network.buses
    script.run("Clear")
    script.run("Set", {"defaultbasefrequency": HERTZ})
    for write in (write_sources, write_branches, write_loads, write_shunts):
        write(script)
        script.run("")
    script.run("Set", {"voltagebases": np.unique(buses.kv).tolist()})
    script.run("Set", {"maxiterations": 100, "maxcontroliter": 100})
    script.run("MakeBusList")
    ends = np.r_[network.branches.from_bus, network.branches.to_bus, network.sources.bus]
    for bus in sorted(set(ends.tolist()) - script.inner_line.keys()):
        script.run("SetkVBase", {"bus": script.buses[bus], "kvll": buses.kv[bus]})
        if np.isfinite(buses.x[bus] + buses.y[bus]):
            script.run("SetBusXY", {"bus": script.buses[bus], "x": buses.x[bus], "y": buses.y[bus]})
    script.run("Solve")
    for name, text in network.guesses:  # As comments, which no import reads.
        script.lines.append(" ".join(f"! Assumed of {name}: {text}".split()))
    return ("\n".join(script.lines) + "\n").encode()
