"""Have OpenDSS build and solve a circuit, and write what it holds as JSON.

This runs as a process of its own, from standard input to a file, so that a crash or a hang in
OpenDSS cannot take the application with it.
"""

import gc
import json
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from dss import DSSException, dss

from core.formats.opendss import language
from core.formats.opendss.describe import describe
from core.formats.opendss.words import Command, Pair, unquoted

LEAST_ITERATIONS = 100


class _Refusal(Exception):
    pass


def main() -> None:
    gc.disable()  # It would only walk a description that is all needed.
    dss.AllowDOScmd = dss.AllowEditor = dss.AllowForms = dss.AllowChangeDir = False
    session, place = _Session(), ""
    try:
        commands = [Command(*fields) for fields in json.load(sys.stdin)]
        # Every element has a failure rate, but OpenDSS's own default is not the user's data.
        has_rates = any(pair[0].lower() == "faultrate" for each in commands for pair in each.pairs)
        for command in commands:
            place = command.place
            session.run(command)
        place = ""
        result = describe(session.finish(), has_rates) | {
            "dropped": session.dropped,
            "skipped": session.skipped,
        }
    except (DSSException, _Refusal) as error:
        result = {"error": " ".join(str(error).split())[:300], "place": place}
    Path(sys.argv[1]).write_bytes(json.dumps(result).encode())
    os._exit(0)  # Freeing a large circuit takes time, and nothing needs it.


class _Session:
    def __init__(self) -> None:
        self.dropped: list[str] = []
        self.skipped: list[str] = []
        self.is_snapshot = True
        dss.Text.Command = "new circuit.probe"
        self.properties = {}
        for kind in language.CLASSES:
            with suppress(DSSException):  # A control complains that it has nothing to control.
                dss.Text.Command = f"new {kind}.probe"
            names = dss.ActiveCircuit.ActiveDSSElement.AllPropertyNames
            self.properties[kind] = [name.lower() for name in names]
        self.properties["circuit"] = self.properties["vsource"]
        executive = dss.Executive
        self.options = [executive.Option(at + 1).lower() for at in range(executive.NumOptions)]
        dss.Text.Command = "clear"

    def run(self, command: Command) -> None:
        verb, values = command.verb, [value for _, value in command.pairs if "=" not in value]
        target = f'"{command.target}"' if command.target else ""
        if verb == "set":
            self._set(command.pairs)
        elif verb == "solve":
            if self.is_snapshot:
                self._solve("solve")
        elif verb in ("open", "close"):  # OpenDSS takes these by position, whatever their names.
            dss.Text.Command = " ".join([verb, target, *values])
        elif known := language.RUN_VERBS.get(verb):
            named = (f"{name}={value}" for name, value in _in_full(command.pairs, list(known)))
            dss.Text.Command = " ".join([verb, *(t for t in named if "file" not in t.lower())])
        elif verb in language.RUN_VERBS:
            self._solve(" ".join([verb, *values]), is_strict=verb == "calcvoltagebases")
        else:
            dss.Text.Command = " ".join([verb, target, *self._properties(command)])

    def finish(self) -> bool:
        """Solve the circuit as it stands. Return whether there is a solution."""
        solution = dss.ActiveCircuit.Solution
        solution.MaxIterations = max(solution.MaxIterations, LEAST_ITERATIONS)
        solution.MaxControlIterations = max(solution.MaxControlIterations, LEAST_ITERATIONS)
        if not (solved := self._solve("solve")):  # A control that hunts leaves no solution.
            mode, solution.ControlMode = solution.ControlMode, -1
            solved, solution.ControlMode = self._solve("solve"), mode
        return solved and bool(solution.Converged)

    def _solve(self, text: str, is_strict: bool = False) -> bool:
        """With protection off: the question is how the circuit runs, not whether it would trip."""
        circuit, resting = dss.ActiveCircuit, []
        for kind in language.PROTECTION:
            circuit.SetActiveClass(kind)
            for name in circuit.ActiveClass.AllNames if circuit.ActiveClass.Count else ():
                circuit.SetActiveElement(f"{kind}.{name}")
                if circuit.ActiveCktElement.Enabled:
                    circuit.ActiveCktElement.Enabled = False
                    resting.append(f"{kind}.{name}")
        try:
            dss.Text.Command = text
        except DSSException:
            if is_strict:
                raise
            return False
        finally:
            for name in resting:
                circuit.SetActiveElement(name)
                circuit.ActiveCktElement.Enabled = True
        return True

    def _set(self, pairs: list[Pair]) -> None:
        for name, value in pairs:
            option = (
                next(
                    (o for o in (name, *self.options) if o in self.options and o.startswith(name)),
                    name,
                )
                if name
                else ""
            )
            if option == "mode":
                self.is_snapshot = unquoted(value).lower().startswith("s")
                if self.is_snapshot:
                    continue
            if option in language.RUN_OPTIONS and "=" not in value:
                dss.Text.Command = f"set {option}={value}"
            elif not language.IDLE_OPTIONS.match(option):
                self.skipped.append(f"set {option}={unquoted(value)}"[:40])

    def _properties(self, command: Command) -> Iterator[str]:
        """Each named in full, so that no short name or position reaches an unsafe one."""
        kind = command.target.partition(".")[0]
        for name, value in _in_full(command.pairs, self.properties[kind]):
            is_unused, reads, is_unsafe = _nature(name)
            writes = name == "action" and kind in language.ACTION_WRITES
            if is_unused or not unquoted(value):
                continue
            if reads or "=" in value:
                # The script's reader has found each file that may be read, and checked it.
                if found := command.files.get(value):
                    yield f"{name}={found}"
                else:
                    self.dropped.append(f"{command.target}.{name}")
            elif is_unsafe or (writes and unquoted(value)[0] not in "nN"):
                self.dropped += [] if writes else [f"{command.target}.{name}"]
            else:
                yield f"{name}={value}"


@cache
def _nature(name: str) -> tuple[bool, ...]:
    """Whether a property is unused, reads a file, or is unsafe."""
    return tuple(bool(p.match(name)) for p in (language.UNUSED, language.READS, language.UNSAFE))


def _in_full(pairs: list[Pair], known: list[str]) -> Iterator[Pair]:
    at = -1
    for name, value in pairs:
        if name in known:
            at = known.index(name)
        elif name:
            at = next((at for at, full in enumerate(known) if full.startswith(name)), len(known))
        else:
            at += 1
        if at >= len(known):
            raise _Refusal(f'Unknown parameter "{name or value}"')
        yield known[at], value


if __name__ == "__main__":
    main()
