"""Every warning has a rank, and keeps it and its whole list when it is saved."""

import ast
import json
from pathlib import Path

import pytest

import core
from core.switching.order.danger import Rank, listed_rank, rank_of
from core.switching.order.steps import Order
from core.switching.writing.warnings import a_few, whole_list
from core.text import Language, from_recipe, tr, use_language, with_recipes

#: Where warnings are worded: whole files, or these functions in them.
SOURCES = {
    "switching/writing/advice.py": (),
    "switching/writing/lasting.py": (),
    "switching/writing/assumptions.py": (),
    "switching/sequence.py": (),
    "switching/timetable/timed_steps.py": ("emergency_warnings", "_from_earlier_switching"),
    "powerflow/service_limits.py": (),
    "restoration/planner/beyond_limits.py": ("marked",),
    "restoration/planner/whole_job.py": ("like_days_note",),
    "restoration/saved_upgrade.py": (),
    "operations/reminders.py": ("earlier_work", "_doubts"),
    "operations/room_record.py": ("unconfirmed_step",),
    "operations/test_closes.py": ("_marked",),
    "operations/snapshots.py": ("_alarm",),
    "storms/outcome.py": ("_warnings", "_interruptions", "_overloads"),
    "reports/restoration.py": ("existing_violation_notes", "plan_notes"),
}
#: These are parts of warnings, or notes on steps.
PARTS = {
    "nothing",
    "{load} kW",
    "{count} customers ({load})",
    "This may close onto the fault.",
    "This step goes beyond the normal limits: {limit}.",
}


@pytest.mark.parametrize("path", SOURCES)
def test_every_warning_in_the_source_has_a_rank(path):
    tree = ast.parse((Path(core.__file__).parent / path).read_text(encoding="utf-8"))
    scopes = [node for node in ast.walk(tree) if getattr(node, "name", "") in SOURCES[path]]
    assert len(scopes) == len(SOURCES[path])
    texts = {
        node.args[0].value
        for scope in scopes or [tree]
        for node in ast.walk(scope)
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("tr", "mark")
        if isinstance(node.args[0], ast.Constant)
    }
    assert texts and [text for text in texts - PARTS if not listed_rank(text)] == []


def test_ranks_and_whole_lists_outlast_saving_in_another_language():
    names = [f"bus{at}" for at in range(40)]
    text = "Switching interrupts {load} for up to {time} min, at buses {ids}."
    given = [
        tr(text, load="1 kW", time="1", ids=a_few(names)),
        tr("Step {number}: {caution}", number=3, caution=tr("After this step it is too high.")),
        tr("Switch {id} has failed. Do not operate it.", id="x"),
    ]
    assert given[0].endswith("bus4 and 35 more.") and not listed_rank("Anything else")
    assert Order((), (), tuple(given)).warnings == tuple(given[::-1])
    use_language(Language(str.swapcase))
    try:
        saved = json.loads(json.dumps(with_recipes(given)), object_hook=from_recipe)
    finally:
        use_language(Language())
    for each in (saved, json.loads(json.dumps(given))):
        assert sorted(map(rank_of, each)) == [Rank.PEOPLE, Rank.LIMITS, Rank.SUPPLY]
    assert [whole_list(each) for each in saved] == [names, [], []]
