from importlib import resources

import pytest

from core.formats.load import import_network, load_network
from core.formats.samples import find_sample, list_samples
from core.network.faults import isolate
from core.outage.present import Present
from core.restoration.options import RestorationOptions
from core.restoration.problem import RestorationProblem
from core.restoration.study import solve
from tests.formats.support import cells


def test_every_folder_is_described():
    folders = resources.files("sample_systems").iterdir()
    names = {folder.name for folder in folders if (folder / "buses.csv").is_file()}
    assert {sample.name for sample in list_samples()} == names


@pytest.mark.parametrize("sample", list_samples(), ids=lambda sample: sample.name)
def test_sample_opens_cleanly_with_its_credit_and_a_fault_that_matters(sample):
    imported = import_network(sample.name)
    assert not imported.report.needs_attention
    assert sample.credit in imported.report.credit
    assert isolate(imported.network, sample.faults).affected.any()


def test_demo_is_the_real_network_and_fills_every_table():
    network, real = load_network("sweden-533-demo"), cells(load_network("sweden-533"))
    changed = {key for key, column in cells(network).items() if column != real[key]}
    assert {key for key in changed if key[0] not in ("generators", "demand_response")} == {
        ("buses", "customers"),
        ("buses", "priority"),
        ("branches", "remote"),
        ("settings", "name"),
        ("settings", "value"),
    }
    problem = RestorationProblem(Present.normal(network), find_sample("sweden-533-demo").faults)
    plan = solve(problem, RestorationOptions.for_network(network)).to_json()["plans"][0]
    assert plan["unserved_buses"] and plan["shed_buses"] and plan["dispatch"]
