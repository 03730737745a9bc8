"""What the per-phase kernels read and write.

Every element is a set of ports. A port lies between two nodes, and an admittance matrix joins the
ports of one element. Its voltage is multiplied by a gate, which is 0 while the element is off, and
divided by a tap. Index -1 is ground among nodes, and the constant 1 among gates and taps.

The nodes of a bus form a *block* of up to four, and node `4 * block + lane` is one of them. Blocks
are numbered in the order in which the factorisation takes them out. Admittances between two blocks
are stored by columns, each a *row* of an array as `lanes.py` has it.
"""

from typing import NamedTuple

from core.by_address import by_address
from core.jit import Records, record
from core.network.model import Complexes, Flags, Floats, Ints

#: `root` is the source, or after those the generator, whose voltage `emf` drives the port.
#: A meter sums the current into one phase at one end of a branch.
PORT = record(c16="emf", i8="a b gate tap branch root meter_a meter_b", b1="lossy")
#: Those ports of one element that have one gate and one tap, at one block. Its current is the sum
#: of the stamps `first:last`, and goes to the row `meter`, or to none (-1).
SIDE = record(i4="block gate tap first last meter", b1="lossy")
#: The admittances from the side `far`, at a `block` of that `size`, to one side.
STAMP = record(i4="far block size row")
#: A stamp in the lower half of the matrix, between two sides, and the row that it is added to.
ENTRY = record(i4="near far row target")
#: Where the part of a pair's loads that is in the matrix goes.
SHUNT = record(i4="pair target sign")
#: An earlier column of that `size` takes its block of L at `left`, times its own block of the
#: matrix at `right`, from the block at `target`.
UPDATE = record(i4="target left right size")
#: A block of L in a `column`, where it begins, and where its transpose does.
BELOW = record(i4="block size column column_size row turned")
#: A column begins at `row` with its diagonal block. Each of its lists ends where the next
#: column's begins. `parent` is the first column that it updates, or -1.
BLOCK = record(
    i4="size row parent first_entry first_shunt first_update first_below first_link",
)
#: While its gate is on, it makes phases of `block` live. `gives` has four bits for each set of
#: live phases at the block that it starts from.
LINK = record(i8="gives", i4="block gate")
#: The loads `first:last` of `Circuit.banked` lie from a block's four nodes to the nodes `b0` to
#: `b3` of an `other`, or else (-1) to ground.
BANK = record(i4="block other first last b0 b1 b2 b3")
#: A load or a generator between two nodes. `owner` is its bus, or after those its generator.
#: It draws `kva` times its owner's factor, and the `weight` of its owner's remainder. Beyond `low`
#: and `high` it tends to an impedance, from what the exponent `edge` gives there.
LOAD = record(
    c16="kva",
    f8="weight volts p_exponent q_exponent edge low high floor",
    i8="a b owner",
    # `b` is a phase; nothing but loads grounds one of its nodes; each exponent is 0, 1 or 2.
    b1="needs_b anchors is_mix",
)
#: `gives` is live if `needs` and `also` are, while the gate is on.
FEED = record(i8="needs also gives gate")
#: One conductor that a control senses: the voltage from `a` to `b`, and the currents of the
#: terms `first:last`. Its power is that current times the voltage from `a` to `back`.
CHANNEL = record(i8="a b back first last")
TERM = record(f8="sign", i8="port")
_SENSES = "phase first last"
REGULATOR = record(
    f8=(
        "set_v band_v pt_ratio ct_a r_v x_v z_v limit_v step_pu min_tap max_tap most_steps delay_s "
        "reverse_kw reverse_set_v reverse_band_v reverse_r_v reverse_x_v reverse_delay_s "
        "rated_v direction"
    ),
    i8=f"{_SENSES} remote tap reverse",  # `remote`: its first channel at another bus, or -1
)
CAPACITOR = record(
    f8="on_setting off_setting min_v max_v on_delay_s off_delay_s steps kvar",
    i8=f"{_SENSES} control gate",
)
#: By control, the regulators first: a tap or the steps in service, and what it is about to do.
#: A tap that is `held` stands `held_pu` above neutral. When it last looked, the middle of its band
#: was `boost_pu` above its voltage.
CONTROL = record(
    f8="position change last_change delay_s held_pu boost_pu",
    i8="turns",
    b1="held reversed reverses hunts",
)


@by_address
class Circuit(NamedTuple):
    """The part of a circuit that is the same for every state."""

    port: Records
    first_y: Ints  # the admittances between ports, by rows
    y_port: Ints
    y: Complexes
    root_port: Ints
    side: Records
    controlled: Ints  # the sides whose gate or tap a control moves
    stamp: Records
    stamp_y: Complexes
    block: Records  # with one more, to end the lists
    entry: Records
    shunt: Records
    update: Records
    below: Records
    link: Records
    load: Records
    bank: Records
    banked: Ints  # the loads, by bank
    first_owned: Ints
    owned: Ints  # the banks, by owner of loads
    regulator: Records
    capacitor: Records
    channel: Records
    term: Records
    meter_place: Ints  # by meter: its item of `Work.meter_a`
    masks: Complexes  # a row for each set of lanes as bits, with 1 in those
    per_volt: Complexes  # by node: 1 over its nominal voltage to ground, in both parts
    guess: Complexes  # by node: where each flow starts from, if it is live


@by_address
class Work(NamedTuple):
    """What one flow is given, and what it finds. Arrays by node or by block have ground last."""

    gate: Floats
    factor: Floats  # by owner of loads
    remainder_kva: Complexes
    control: Records
    per_tap: Floats
    scale: Floats  # by side: its gate over its tap
    outdated: Flags  # by block: its column of the factors
    matrix: Complexes
    factors: Complexes  # the inverse of D, and L
    turned: Complexes  # the transpose of L
    spare: Complexes
    live: Flags
    phases: Ints  # by block: its live nodes, as bits
    reached: Ints
    fed_through: Ints  # by node: the gate by which it was first reached
    queue: Ints
    weighed_factor: Floats  # what each owner, and each bank, had when it was last weighed
    weighed_kva: Complexes
    weighed_phases: Ints
    drawn: Complexes  # by load: its admittance at its nominal voltage
    inside: Complexes  # a row for each bank: the part of those which is in the matrix
    mix: Complexes  # see `banks.py`
    has_current: Flags
    driven: Complexes  # by port of a root: its source's current
    x: Complexes  # by node: the current into it, while a flow is iterated
    v: Complexes
    meter_a: Complexes
    root_kva: Complexes
