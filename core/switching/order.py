"""A switching order. It names elements by id, so it holds for any part of the network."""

from dataclasses import asdict, dataclass
from typing import Any, Literal

#: `transfer` is the one stage of an order that takes nothing out of service.
Stage = Literal["isolate", "reenergise", "prepare", "restore", "transfer", "return"]


@dataclass(frozen=True)
class Step:
    """One action, and the network just after it.

    `open` and `close` act on a branch, `shed` on a bus and `dispatch` on a generator; `reconnect`
    ends a bus's shedding, on the way back to normal. The other actions change nothing: `tag` and
    `untag` name a branch, `lock_out` and `release` a generator.
    """

    action: str
    target: str
    stage: Stage
    p_kw: float | None = None
    q_kvar: float | None = None
    grid_forming: bool = False  # a dispatch that starts an island
    remote: bool = True
    minute: float = 0.0
    v_min_pu: float = 0.0
    v_min_bus: str | None = None
    loading_pct: float | None = None
    loading_branch: str | None = None
    restored_kw: float = 0.0
    restored_customers: float = 0.0
    note: str = ""
    caution: str = ""  # the rule that this step has to break, where no order can avoid it

    def to_json(self) -> dict[str, Any]:
        values = asdict(self)
        if self.action != "dispatch":
            del values["p_kw"], values["q_kvar"], values["grid_forming"]
        return values


@dataclass(frozen=True)
class Order:
    steps: tuple[Step, ...]
    return_steps: tuple[Step, ...] = ()
    warnings: tuple[str, ...] = ()
    energy_not_supplied_kwh: float = 0.0
    customer_minutes: float = 0.0
    interrupted_customers: float = 0.0  # healthy customers who see a short interruption
