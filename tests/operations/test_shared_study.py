"""Operators share one study file from the window, the command and Python, and nothing is unsafe.

`field.py` is the oracle. SHIFTS=300 runs it for longer.
"""

import json
import os
import random

import pytest

import core
from reconfig_desktop.cli.main import main
from tests.operations.field import Field, draw_tables, write_tables

ACTIONS = ["work"] * 8 + ["fault"] * 2 + ["study"] * 2
ACTIONS += ["record", "record", "may close", "fail", "repair", "clear", "note", "close", "convert"]
EFFORT = 0.02


class Shift:
    def __init__(self, seed, folder, capsys):
        self.rng, self.capsys, self.path = random.Random(seed), capsys, folder / "room.reconfig"
        self.folder, tables = folder / "tables", draw_tables(seed)
        write_tables(tables, self.folder)
        self.field, self.notes = Field(tables), []
        assert self.command("convert", self.folder, self.path)

    @property
    def room(self):
        return json.loads(self.path.read_text())["studies"].get("restoration")

    @property
    def open_incidents(self):
        return [each for each in (self.room or {}).get("incidents", ()) if each["begun"]]

    def command(self, *words):
        """Return its JSON. One that is refused must leave the file as it was."""
        before = self.path.read_bytes() if self.path.exists() else None
        status = main([*map(str, words), "--json"])
        out, self.message = self.capsys.readouterr()
        assert status == 0 or (status == 2 and self.path.read_bytes() == before)
        return json.loads(out) if status == 0 else None

    def incident(self, *words, number=None):
        chosen = ("--incident", number) if number else ()
        return self.command("incident", self.path, "--effort", EFFORT, *chosen, *words)

    def check(self, may_trip=False):
        if room := self.room:
            self.field.faults = {
                (each["number"], tuple(fault[:2]))
                for each in self.open_incidents
                for fault in each["faults"]
                if not each["planned"]
            }
            self.field.compare(room, may_trip)
            assert self.notes == [e["text"] for e in room["log"] if e["text"] in self.notes]

    def any_incident(self):
        return self.rng.choice(self.open_incidents)["number"] if self.open_incidents else None

    def any_place(self):
        kind = self.rng.choice(["bus", "bus", "branch"])
        return kind, self.rng.choice(
            list(self.field.buses if kind == "bus" else self.field.branches)
        )

    # Actions

    def fault(self):
        (kind, name), rng = self.any_place(), self.rng
        flags = rng.choice([["--new"]] * 4 + [[], ["--new", "--planned"]])
        self.incident(*flags, f"--fault-{kind}", name)
        self.check(may_trip=True)

    def work(self, number=None, steps=None):
        number = number or self.any_incident()
        shown = self.incident(number=number)
        if not shown["next_step"]:
            plan = ("--plan", 2) if self.rng.random() < 0.2 and not steps else ()
            shown = self.incident("--restore", *plan, number=number)
        shown = shown and shown["next_step"] and self.incident("--acknowledge", number=number)
        for _ in range(steps or self.rng.randrange(1, 12)):
            if not (step := shown and shown["next_step"]):
                return
            number = shown["incident"]
            shown = self.incident("--done", step["number"], number=number)
            if is_refused := shown is None:
                shown = self.incident("--acknowledge", "--done", step["number"], number=number)
            assert shown, f"a step that was offered cannot be done: {self.message}"
            self.field.step(number, step, accepted=is_refused)
            self.check()

    def study(self):
        """Every plan for a further fault is safe too, though none is carried out."""
        kind, name = place = self.any_place()
        if self.rng.random() < 0.5:
            found = self.command("restore", self.path, f"--fault-{kind}", name, "--effort", EFFORT)
        else:
            try:
                chosen = {f"fault_{kind}": name, "effort": EFFORT}
                found = core.restore(core.load_network(self.path), **chosen).to_json()
            except core.ReconfigError:
                found = None
        same = (i for i in self.open_incidents if [tuple(f[:2]) for f in i["faults"]] == [place])
        number = next((each["number"] for each in same if not each["planned"]), 0)
        for plan in found["plans"] if found else ():
            trips = found["tripped_devices"], found["tripped_sources"]
            self.field.try_plan(number, plan, [place], *trips)

    def record(self):
        device = self.rng.choice(list(self.field.devices))
        closed = device not in self.field.closed
        if self.incident("--record-closed" if closed else "--record-open", device):
            self.field.record(device, closed)
            self.check(may_trip=True)

    def may_close(self):
        for device in sorted(self.field.recorded_open)[:1]:
            if self.incident("--may-close", device):
                self.field.may_close(device)

    def fail(self):
        if self.incident("--mark-failed", device := self.rng.choice(list(self.field.devices))):
            self.field.failed.add(device)

    def repair(self):
        for device in sorted(self.field.failed)[:1]:
            assert self.incident("--mark-repaired", device)
            self.field.failed.remove(device)

    def clear(self):
        for each in self.rng.sample(self.open_incidents, min(len(self.open_incidents), 1)):
            names = ",".join(fault[1] for fault in each["faults"])
            self.incident("--clear", names, number=each["number"])
            self.check(may_trip=True)

    def note(self):
        self.notes.append(f"Note {len(self.notes)}")
        assert self.incident("--note", self.notes[-1])

    def close(self):
        self.incident("--close", number=self.any_incident())

    def convert(self):
        assert not self.command("convert", self.folder, self.path)

    def go_back_to_normal(self):
        """Once all is repaired and explained, orders lead back from whatever state is left."""
        while self.field.failed:
            self.repair()
        for device in self.room["unexplained"]:
            assert self.incident("--may-close", device)
            self.field.may_close(device)
        for each in self.open_incidents:
            if names := ",".join(fault[1] for fault in each["faults"]):
                assert self.incident("--clear", names, number=each["number"])
                self.check(may_trip=True)
        for _ in range(4):
            for number in [each["number"] for each in self.open_incidents] or [None]:
                self.work(number, steps=200)
                self.incident("--close", number=number)
            if self.field.closed == self.field.normal and not self.open_incidents:
                return
        self.incident("--restore")
        raise AssertionError(f"There is no way back to normal. {self.message}")


@pytest.mark.parametrize("seed", range(int(os.environ.get("SHIFTS", "4"))))
def test_no_mix_of_actions_is_unsafe_or_loses_an_entry(seed, tmp_path, capsys):
    shift = Shift(seed, tmp_path, capsys)
    for action in ["record"] * (seed % 3) + ["fault", *shift.rng.choices(ACTIONS, k=24)]:
        getattr(shift, action.replace(" ", "_"))()
        shift.check()
    shift.go_back_to_normal()
