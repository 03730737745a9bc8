"""Bring the records of orders in earlier study files to today's shape."""

from core.codec import Record
from core.network.model import Network


def upgraded_order(record: Record) -> Record:
    """Early orders counted only the customers who saw a short interruption."""
    return {"switched_off_customers": record["interrupted_customers"], **record}


def upgraded_step(network: Network, record: Record) -> Record:
    """Add what a step of study file 1 to 7 leaves unsaid."""
    step, devices = dict(record), network.devices
    if step.get("caution") and "breaks_limit" not in step:
        device = devices.index.get(step.get("device", ""))
        is_duty = device is not None and devices.dead_only[device]
        step["breaks_limit"] = not is_duty or (step.get("loading_pct") or 0) > 100
    if step.get("device") is None and step["action"] in ("open", "close", "tag", "untag"):
        # In study file 1 a branch has one device, under its own id.
        bus = network.device_bus(devices.index[step["target"]])
        step |= {"device": step["target"], "at_bus": network.buses.id[bus]}
    return step
