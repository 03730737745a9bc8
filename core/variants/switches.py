"""Remote control for a device, or a new remote switch."""

from core.errors import InputError
from core.network.schema import FUSE, STATES
from core.network.topology import trace
from core.text import listing, tr
from core.variants.changes import RemoteSwitch, Work
from core.variants.site import MadeError, Site


def make_remote(site: Site, change: RemoteSwitch) -> Work:
    network, devices = site.network, site.network.devices
    if change.id in devices.index:
        rows = [devices.index[change.id]]
    elif change.id in network.branches.index:
        rows = list(devices.on(network.branches.index[change.id]))
    else:
        text = tr("{network} has no branch or device '{id}'.", network=network.name, id=change.id)
        raise InputError(text)
    if len(rows) > 1:
        names = listing(devices.ids(rows))
        text = tr(
            "Branch '{id}' has several devices. Name one: {names}.", id=change.id, names=names
        )
        raise InputError(text)
    device, is_new = rows[0], not devices.real[rows[0]]
    branch = int(devices.branch[device])
    sentence = _add(site, branch, change.at_bus) if is_new else _control(site, device)
    price = site.prices.of_switch(is_new, True).unless(change.price)
    return Work(sentence, *price, (network.branches.id[branch],))


def _control(site: Site, device: int) -> str:
    devices = site.network.devices
    name = devices.id[device]
    if devices.kind[device] == FUSE:
        raise InputError(tr("'{id}' is a fuse, which cannot be worked remotely.", id=name))
    if devices.remote[device]:
        raise MadeError(tr("'{id}' has remote control already.", id=name))
    site.set("switches" if devices.row[device] >= 0 else "branches", {name: {"remote": "yes"}})
    return tr("Remote control for switch {id}.", id=name)


def _add(site: Site, branch: int, at_bus: str) -> str:
    network, branches = site.network, site.network.branches
    name, start, end = branches.id[branch], branches.from_bus[branch], branches.to_bus[branch]
    bus = site.bus(at_bus) if at_bus else end if trace(network).edge[start] == branch else start
    if bus not in (start, end):
        raise InputError(tr("Branch '{id}' does not end at bus '{bus}'.", id=name, bus=at_bus))
    state = STATES[branches.state[branch]]
    site.add_switch(name, "from" if bus == start else "to", "load_break", state, True)
    return tr("New remote switch on branch {id}, at bus {bus}.", id=name, bus=network.buses.id[bus])
