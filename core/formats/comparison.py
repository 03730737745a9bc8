"""A network set beside what its file says of itself: its own solution, and its own totals."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from core.formats.account import TOTALS
from core.formats.report import ImportReport
from core.network.model import Network
from core.powerflow.result import Flow
from core.text import joined, mark, number, tr

#: A result may be this far from the file's own and still agree with it.
TOLERANCE_PU, LOSS_TOLERANCE, TOTAL_TOLERANCE = 0.002, 0.005, 0.001
#: A difference of so few kW is too small to count, whatever share of the whole it is.
LEAST_KW = 0.01


@dataclass(frozen=True)
class OwnAnswer:
    """A solution that came with a file, or from the file's own program.

    `name` says which, as in "OpenDSS's own solution at 18:00". `v_pu` has, by our id of the bus,
    one voltage or one for each of the phases a, b and c. A dead bus has 0, and NaN is not known.
    """

    name: str
    v_pu: Mapping[str, ArrayLike]
    loss_kw: float | None = None


def compare(network: Network, flow: Flow, theirs: OwnAnswer, report: ImportReport) -> None:
    """Put an agreement among what was read, and a difference at the top of the report."""
    buses = [network.buses.index[bus] for bus in theirs.v_pu]
    given = np.array(list(theirs.v_pu.values()), float).reshape(len(buses), -1 if buses else 1)
    ours = flow.phases.v_pu if flow.phases and given.shape[1] > 1 else flow.v_pu[:, None]
    # A phase that is dead or missing here is at 0, so that it differs from one that is live there.
    gap_pu = np.nan_to_num(abs(np.nan_to_num(ours)[buses] - given))
    agrees, figures = bool((gap_pu <= TOLERANCE_PU).all()), []
    if not np.isnan(given).all():
        worst = network.buses.id[buses[gap_pu.max(axis=1).argmax()]]
        text = mark("The largest difference in voltage is {gap} pu, at bus {bus}.")
        figures.append(tr(text, gap=number(gap_pu.max(), 5), bus=worst))
    if (loss_kw := theirs.loss_kw) is not None:
        agrees &= abs(flow.loss_kw - loss_kw) <= max(LOSS_TOLERANCE * abs(loss_kw), LEAST_KW)
        text = mark("The loss is {ours} kW here and {theirs} kW there.")
        figures.append(tr(text, ours=number(flow.loss_kw, 2), theirs=number(loss_kw, 2)))
    if not figures:  # Nothing was compared, which is no agreement.
        return
    verdict = tr(
        mark("The power flow agrees with {answer}.")
        if agrees
        else mark("The power flow differs from {answer} by more than {pu} pu or {loss}% in loss."),
        answer=theirs.name,
        pu=number(TOLERANCE_PU, 3),
        loss=number(100 * LOSS_TOLERANCE, 1),
    )
    (report.read if agrees else report.differences).append(joined([verdict, *figures]))


def reconcile(network: Network, report: ImportReport) -> None:
    """Check that each of the file's totals is in the network, or was counted as left out."""
    ours = {
        "load_kw": network.buses.p_kw.sum(),
        "generation_kw": network.generators.p_kw.sum(),
        "customers": np.nansum(network.buses.customers),
    }
    for name, total in report.account.totals.items():
        dropped = getattr(report.account.dropped_amounts, name)
        text = tr(
            TOTALS[name], file=number(total), ours=number(ours[name]), dropped=number(dropped)
        )
        share = 0 if name == "customers" else TOTAL_TOLERANCE
        if abs(total - ours[name] - dropped) <= max(share * abs(total), LEAST_KW):
            report.read.append(text)
        else:
            report.differences.append(joined([text, tr("These do not add up.")]))
