"""A call whose path may be that of a whole utility: a large BDGD, or a folder of models."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, cast

from core.api.call import Call
from core.network.model import Network
from core.text import tr
from core.utility.finding.models import Holdings, refuse_models
from core.utility.request import Request, Study


def request_of(call: Call, kind: type[Request] = Request, **more: Any) -> Any:
    names = ("answers", "profiles", "group_segments", "keep", "scheduler")
    values = {name: vars(call.given)[name] for name in names}
    return kind(cast(Study, call.study.name), call.chosen, **values, **more)


def holdings_of(call: Call, request: Request) -> Holdings | None:
    """Return the utility's models. If there is just one network, the call will open that."""
    if isinstance(call.source, Network):
        return None
    holdings = request.holdings(call.source, call.given.monitor)
    if call.given.export:
        refuse_models(call.given.export, holdings.models)
    if holdings.alone is None:
        return holdings
    call.source = str(holdings.alone)
    return None


def groups_studied(call: Call, holdings: Holdings, request: Request) -> Any:
    from core.utility.study import solve

    with if_stopped(tr("Stopped. The finished groups are kept: run the same command to go on.")):
        return solve(holdings, request, call.given.monitor)


@contextmanager
def if_stopped(advice: str) -> Iterator[None]:
    """Give this advice with the user's interruption."""
    try:
        yield
    except KeyboardInterrupt as interruption:
        if advice:
            interruption.add_note(advice)
        raise
