import sys
from collections import deque

import pytest

from benchmarks.city import city_network
from core.network.faults import Faults
from core.restoration.study import warm_up
from core.screening import runner, study
from core.screening.options import ScreeningOptions
from core.screening.pool import Pool
from core.screening.problem import list_cases
from core.screening.search import Batch, Screener
from tests.screening.networks import two_feeders

PATIENCE_S = 200


def test_a_worker_finds_exactly_what_the_caller_does(tmp_path, monkeypatch):
    (tmp_path / "core.py").write_text("raise SystemExit")  # A user's folder is not on its path.
    monkeypatch.setattr(sys, "path", [entry for entry in sys.path if entry not in ("", ".")])
    monkeypatch.chdir(tmp_path)
    network = city_network(150, 2)
    options = ScreeningOptions(depth="quick", effort=0.3, compare_load_factor=1.2)
    warm_up()  # The worker then finds the kernels compiled.
    screener = Screener(network, options)
    batches = runner.make_batches(list_cases(screener.feeders[0], "buses")[0], surveys=2)
    expected = {finding for batch in reversed(batches) for finding in screener.run(batch)}
    with Pool(screener, batches) as pool:
        pool.start_worker()
        found = {pool.findings.get(timeout=PATIENCE_S) for _ in expected}
    assert found == expected
    assert any(outcome.cost > 0 for _, _, outcome in found)


def test_leaving_the_pool_ends_a_busy_worker_and_gives_its_batches_back():
    network, options = two_feeders(), ScreeningOptions(effort=1000)
    # The first has nothing to search for; the others would take minutes.
    first, *slow = (Batch(0, (0,), ((0, Faults((bus,))),) * 9) for bus in "eaaaa")
    warm_up()
    with Pool(Screener(network, options), deque([first, *slow])) as pool:
        pool.start_worker()
        pool.findings.get(timeout=PATIENCE_S)
    assert pool.processes[0].poll() is not None
    assert list(pool.waiting) == slow


@pytest.mark.parametrize("frozen", [True, False])
def test_the_study_finishes_where_no_worker_can_start(monkeypatch, tmp_path, frozen):
    monkeypatch.setattr(runner, "WORK_PER_WORKER_S", 0)
    monkeypatch.setattr(runner, "REPORT_EVERY_S", 0)
    monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    monkeypatch.setattr(sys, "frozen", frozen, raising=False)
    assert not study.solve(two_feeders(), ScreeningOptions(workers=3)).has_gaps
