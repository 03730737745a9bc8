"""OpenDSS itself, on the file as its author wrote it."""

import numpy as np
import pytest
from dss import dss

import core


def solved(path):
    engine = dss.NewContext()
    engine.AllowChangeDir = engine.AllowEditor = False
    engine.Text.Command = "set defaultbasefrequency=60"
    engine.Text.Command = f'compile "{path}"'
    engine.Text.Command = "set tolerance=1e-8 maxiterations=200 maxcontroliter=100"
    engine.Text.Command = "solve"
    assert engine.ActiveCircuit.Solution.Converged
    return engine.ActiveCircuit


def assert_same_flow(network, circuit, within_pu=1e-5, **options):
    """Every live phase, and the loss."""
    ours = core.flow(network, **options).to_json()
    kv = dict(zip(network.buses.id, network.buses.kv, strict=True))
    found = {
        f"{bus['id'].lower()}.{phase}": v_pu * kv[bus["id"]]
        for bus in ours["buses"]
        for phase, v_pu in bus["phases"].items()
        if not network.buses.internal[network.buses.index[bus["id"]]]
    }
    expected = dict(zip(circuit.AllNodeNames, circuit.AllBusVmag * 3**0.5 / 1000, strict=True))
    assert found.keys() <= expected.keys()
    for node, value in expected.items():
        if node in found:
            assert found[node] == pytest.approx(value, rel=within_pu), node
        elif node[-2:] in (".1", ".2", ".3"):
            assert value < 0.3 * np.min(network.buses.kv), node
    assert ours["loss_kw"] == pytest.approx(circuit.Losses[0] / 1000, rel=1e-3, abs=1e-3)
    return ours
