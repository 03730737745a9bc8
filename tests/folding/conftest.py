import pytest

import core
from core.restoration.studied import folded
from tests.folding.feeder import utility_feeders
from tests.phases.circuits import script


@pytest.fixture(scope="package")
def path(tmp_path_factory):
    return script(tmp_path_factory.mktemp("feeders"), utility_feeders())


@pytest.fixture(scope="package")
def network(path):
    return core.load_network(path)


@pytest.fixture(autouse=True)
def folds_small_networks(monkeypatch):
    monkeypatch.setattr(folded, "MOST_WHOLE_BUSES", 100)
