"""What is known about a fault that has yet to be found."""

from dataclasses import dataclass

from core.options import StudyOptions, option
from core.text import mark

KINDS = {
    "any": mark("Not known"),
    "three_phase": mark("Three-phase"),
    "two_phase": mark("Two-phase"),
    "earth": mark("To earth"),
}


@dataclass(frozen=True, kw_only=True)
class LocationOptions(StudyOptions):
    relay: tuple[str, ...] = option(
        (), mark("Device that tripped"), mark("The breaker, recloser or fuse that saw the fault.")
    )
    current: float | None = option(
        None,
        mark("Fault current"),
        mark("What its relay measured, in the highest phase."),
        unit="A",
        low=0.001,
        high=1e6,
    )
    kind: str = option(
        "any", mark("Kind of fault"), mark("As the relay recorded it."), choices=KINDS
    )
    seen: tuple[str, ...] = option(
        (), mark("Saw the fault"), mark("Devices or branches whose indicator has flagged.")
    )
    unseen: tuple[str, ...] = option(
        (), mark("Did not"), mark("Devices or branches whose indicator has not.")
    )
    tolerance: float = option(
        5.0,
        mark("Tolerance"),
        mark("How far the measurement and the impedances may be out."),
        unit="%",
        low=0,
        high=90,
    )
    fault_ohm: float = option(
        0.0,
        mark("Fault resistance"),
        mark("The most that the arc and the earth may add, in each phase."),
        unit="Ω",
        low=0,
        high=10_000,
    )
