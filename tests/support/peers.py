"""Our networks as pandapower and power-grid-model see them, for tests and benchmarks."""

import numpy as np

HERTZ = 50


def to_power_grid_model(network):
    """Input data in which every branch is a generic one, and node ids are bus rows."""
    from power_grid_model import initialize_array

    buses, branches, sources = network.buses, network.branches, network.sources
    units, data, used = network.generators, {}, 0

    def add(component, count, **columns):
        nonlocal used
        table = data[component] = initialize_array("input", component, count)
        table["id"] = used + np.arange(count)
        used += count
        for name, values in columns.items():
            table[name] = values

    every = np.arange(len(buses))
    to_side = (buses.kv[branches.to_bus] / buses.kv[branches.from_bus]) ** 2
    add("node", len(buses), u_rated=buses.kv * 1e3)
    add(
        "generic_branch", len(branches), from_node=branches.from_bus, to_node=branches.to_bus,
        from_status=branches.closed, to_status=branches.closed,
        r1=np.maximum(branches.r_ohm, 1e-7) * to_side, x1=branches.x_ohm * to_side,
        g1=branches.g_us * 1e-6 / to_side, b1=branches.b_us * 1e-6 / to_side,
        k=branches.ratio, theta=np.radians(branches.shift_deg), sn=1e6,
    )  # fmt: skip
    net_kva = network.load_kva
    np.subtract.at(net_kva, units.bus, units.p_kw + 1j * units.q_kvar)
    add(
        "sym_load", len(buses), node=every, status=1, type=0,
        p_specified=net_kva.real * 1e3, q_specified=net_kva.imag * 1e3,
    )  # fmt: skip
    if len(shunts := np.flatnonzero(buses.shunt_kvar)):
        siemens = buses.shunt_kvar[shunts] / 1e3 / buses.kv[shunts] ** 2
        add("shunt", len(shunts), node=shunts, status=1, g1=0, b1=siemens)
    add("source", len(sources), node=sources.bus, status=1, u_ref=sources.v_pu, sk=1e30)
    return data


def to_pandapower(network):
    """For networks of lines alone."""
    import pandapower as pp

    buses, branches = network.buses, network.branches
    net = pp.create_empty_network(f_hz=HERTZ)
    pp.create_buses(net, len(buses), vn_kv=buses.kv.copy())
    pp.create_loads(net, np.arange(len(buses)), p_mw=buses.p_kw / 1e3, q_mvar=buses.q_kvar / 1e3)
    pp.create_lines_from_parameters(
        net, branches.from_bus.copy(), branches.to_bus.copy(), length_km=1,
        r_ohm_per_km=branches.r_ohm.copy(), x_ohm_per_km=branches.x_ohm.copy(),
        c_nf_per_km=branches.b_us * 1e3 / (2 * np.pi * HERTZ), max_i_ka=1,
        in_service=branches.closed,
    )  # fmt: skip
    for bus, v_pu in zip(network.sources.bus, network.sources.v_pu, strict=True):
        pp.create_ext_grid(net, bus, vm_pu=v_pu)
    return net
