"""Work out the assignments of a MATPOWER case file. It is arithmetic only: nothing is run."""

from collections.abc import Callable
from copy import copy
from typing import Any

import numpy as np

from core.errors import InputError
from core.formats import limits
from core.formats.matpower.tokens import Tokens
from core.text import tr

Value = Any  # a 2-D array of floats, a string, or a list of the rows of a cell array


def _constants(names: str, values: list[int]) -> dict[str, int]:
    return dict(zip(names.split(), values, strict=True))


#: MATPOWER's index functions return these values, in this order.
INDEX_FUNCTIONS = {
    "idx_bus": _constants(
        "PQ PV REF NONE BUS_I BUS_TYPE PD QD GS BS BUS_AREA VM VA BASE_KV ZONE VMAX VMIN "
        "LAM_P LAM_Q MU_VMAX MU_VMIN",
        [1, 2, 3, 4, *range(1, 18)],
    ),
    "idx_brch": _constants(
        "F_BUS T_BUS BR_R BR_X BR_B RATE_A RATE_B RATE_C TAP SHIFT BR_STATUS PF QF PT QT "
        "MU_SF MU_ST ANGMIN ANGMAX MU_ANGMIN MU_ANGMAX",
        [*range(1, 12), *range(14, 20), 12, 13, 20, 21],
    ),
    "idx_gen": _constants(
        "GEN_BUS PG QG QMAX QMIN VG MBASE GEN_STATUS PMAX PMIN MU_PMAX MU_PMIN MU_QMAX MU_QMIN "
        "PC1 PC2 QC1MIN QC1MAX QC2MIN QC2MAX RAMP_AGC RAMP_10 RAMP_30 RAMP_Q APF",
        [*range(1, 11), *range(22, 26), *range(11, 22)],
    ),
}
NAMED = {"pi": np.pi, "Inf": np.inf, "inf": np.inf, "NaN": np.nan, "nan": np.nan}
FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{name: getattr(np, name) for name in ("sqrt", "sin", "cos", "tan", "abs", "exp", "log")},
    **{name: getattr(np, f"arc{name[1:]}") for name in ("asin", "acos", "atan")},
}
OPERATORS: dict[str, Callable[..., Any]] = {
    "+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "^": np.power,
}  # fmt: skip
NETWORK = ("mpc", "baseMVA", "bus", "gen", "branch")
HARMLESS = ("disp", "display", "fprintf", "clc", "format", "warning", "tic", "toc")
#: These words can set any variable, or decide which statements run.
CONTROL_WORDS = ("eval", "evalc", "evalin", "assignin", "run", "global", "function",
            "if", "else", "elseif", "for", "parfor", "while", "switch", "try")  # fmt: skip
MOST_PASSED_OVER = 100
SEPARATORS = (";", ",", "\n")
#: The statements may work on this many cells for each character of the file, which keeps the time
#: linear.
WORK_PER_CHARACTER = 50


class _NotUnderstoodError(InputError):
    pass


def evaluate(name: str, source: str, passed_over: list[int] | None = None) -> dict[str, Value]:
    """Return the file's variables. A field is named like `mpc.bus`, whatever its struct's name.

    The lines that cannot change the network, and are not understood, go into `passed_over`.
    """
    script = _Script(name, source, [] if passed_over is None else passed_over)
    try:
        with np.errstate(all="ignore"):
            script.run()
    except (ValueError, IndexError, TypeError, OverflowError):
        raise script.refusal(tr("the sizes or kinds of the values do not fit")) from None
    return script.variables


class _Script:
    def __init__(self, name: str, source: str, passed_over: list[int]) -> None:
        self.name, self.tokens, self.passed_over = name, Tokens(source), passed_over
        self.variables: dict[str, Value] = {}
        self.struct = "mpc"
        self.depth, self.line = 0, 1
        self.ends: list[int] = []  # what `end` means in the subscripts being read
        self.work = WORK_PER_CHARACTER * len(source) + 1_000_000

    def place(self) -> str:
        return tr("{file}, line {line}", file=self.name, line=self.line)

    def refusal(self, cause: str, kind: type[InputError] = InputError) -> InputError:
        text = self.tokens.source.split("\n", self.line)[self.line - 1].strip()[:80]
        return kind(
            tr(
                "{place}: cannot read '{text}': {cause}.",
                place=self.place(),
                text=text,
                cause=cause,
            )
        )

    def unexpected(self) -> InputError:
        if self.tokens.next.kind == "end":
            return self.refusal(tr("the file ends too soon"))
        cause = tr("only assignments with plain arithmetic are understood")
        return self.refusal(cause, _NotUnderstoodError)

    def expect(self, sign: str) -> None:
        if not self.tokens.skip(sign):
            raise self.unexpected()

    def run(self) -> None:
        tokens, started = self.tokens, False
        while tokens.next.kind != "end":
            if tokens.skip(*SEPARATORS):
                continue
            self.line, word = tokens.line, tokens.next.text
            if word == "function" and not started:
                self.heading()
            elif word in ("return", "end", "endfunction"):
                return
            elif word == "define_constants":
                tokens.take()
                for constants in INDEX_FUNCTIONS.values():
                    self.variables |= {key: _matrix(at) for key, at in constants.items()}
            else:
                self.statement()
            started = True
            self.expect_end()

    def expect_end(self) -> None:
        if self.tokens.next.kind != "end" and not self.tokens.at(*SEPARATORS):
            raise self.unexpected()

    def statement(self) -> None:
        """Run one statement.

        One that is not understood is passed over, unless it could change the network.
        """
        start, line = copy(self.tokens), self.line
        try:
            self.indices() if self.tokens.skip("[") else self.assignment()
            self.expect_end()
        except _NotUnderstoodError:
            vars(self.tokens).update(vars(start))
            self.line, self.depth, self.ends = line, 0, []
            if len(self.passed_over) >= MOST_PASSED_OVER or (names := self.pass_over()) is None:
                raise
            self.variables |= dict.fromkeys(names)
            self.passed_over.append(line)

    def pass_over(self) -> list[str] | None:
        """Skip a statement, and return the names that it sets, or None if it may do more."""
        tokens, depth, names, first = self.tokens, 0, list[str](), self.tokens.next.text
        is_list, assigns = tokens.at("["), False
        while tokens.next.kind != "end" and (depth or not tokens.at(*SEPARATORS)):
            if tokens.next.kind == "name" and tokens.next.text in CONTROL_WORDS:
                return None
            if tokens.next.kind == "name" and not assigns and (is_list or not names):
                names.append(self.dotted_name())
                continue
            assigns |= not depth and tokens.at("=")
            depth += tokens.at("(", "[", "{") - tokens.at(")", "]", "}")
            tokens.take()
        if depth or not assigns:
            return [] if first in HARMLESS and not depth else None
        in_network = (name.removeprefix("mpc.").split(".")[0] in NETWORK for name in names)
        return None if any(in_network) or not names else names

    def heading(self) -> None:
        words = []
        while self.tokens.next.kind != "end" and not self.tokens.at("\n", ";"):
            words.append(self.tokens.take().text)
        results = words[1 : words.index("=")] if "=" in words else []
        names = [word for word in results if word.isidentifier()]
        if len(names) == 1:
            self.struct = names[0]

    def indices(self) -> None:
        """Run a statement such as `[PQ, PV, ...] = idx_bus`."""
        names = []
        while self.tokens.next.kind == "name" or self.tokens.at("~"):
            names.append(self.tokens.take().text)
            self.tokens.skip(",")
        self.expect("]")
        self.expect("=")
        if self.tokens.next.text not in INDEX_FUNCTIONS:
            raise self.unexpected()
        values = INDEX_FUNCTIONS[self.tokens.take().text].values()
        self.variables |= {key: _matrix(at) for key, at in zip(names, values, strict=False)}

    def dotted_name(self) -> str:
        parts: list[str] = []
        while not parts or self.tokens.skip("."):
            if self.tokens.next.kind != "name":
                raise self.unexpected()
            parts.append(self.tokens.take().text)
        return ".".join(["mpc", *parts[1:]] if parts[0] == self.struct else parts)

    def assignment(self) -> None:
        name = self.dotted_name()
        if not self.tokens.at("("):
            self.expect("=")
            self.variables[name] = self.expression()
            return
        if self.variables.get(name) is None:
            raise self.unexpected()
        target = self.numeric(self.variables[name]).copy()
        cells = self.subscripts(target)
        self.expect("=")
        value, shape = self.numeric(self.expression()), target[cells].shape
        target[cells] = value.reshape(shape) if 1 in shape and value.size > 1 else value
        self.variables[name] = target

    def numeric(self, value: Value) -> Any:
        if not isinstance(value, np.ndarray):
            raise TypeError
        self.spend(value.size)
        return value

    def spend(self, cells: float) -> None:
        self.work -= int(cells)
        if self.work < 0 or cells > limits.MOST_CELLS:
            raise self.refusal(tr("it takes more calculation than a case file should"))

    def subscripts(self, matrix: Any) -> Any:
        self.expect("(")
        axes = []
        for size, closing in zip(matrix.shape, ",)", strict=True):
            self.ends.append(size)
            whole = self.tokens.skip(":")
            places = np.arange(1, size + 1) if whole else self.numeric(self.expression()).ravel()
            self.ends.pop()
            if not ((places >= 1) & (places <= size) & (places % 1 == 0)).all():
                raise self.refusal(tr("an index is outside the matrix"))
            axes.append(places.astype(int) - 1)
            self.expect(closing)
        self.spend(len(axes[0]) * len(axes[1]))
        return np.ix_(*axes)

    def expression(self, in_matrix: bool = False) -> Value:
        self.depth += 1
        if self.depth > limits.MOST_NESTING:
            raise limits.too_deep(self.place())
        parts = [self.sum(in_matrix)]
        while self.tokens.skip(":"):
            parts.append(self.sum(in_matrix))
        self.depth -= 1
        if len(parts) == 1:
            return parts[0]
        first, *steps, last = (self.numeric(part).item() for part in parts)
        (step,) = steps or [1.0]
        count = max(np.floor((last - first) / step + 1e-10) + 1, 0) if step else 0
        self.spend(count)
        return _matrix(first + step * np.arange(count))

    def sum(self, in_matrix: bool) -> Value:
        value = self.product(in_matrix)
        while self.tokens.at("+", "-") and not (in_matrix and self.tokens.starts_cell()):
            value = self.apply(self.tokens.take().text, value, self.product(in_matrix))
        return value

    def product(self, in_matrix: bool) -> Value:
        value = self.signed(self.power, in_matrix)
        while self.tokens.at("*", "/", ".*", "./"):
            value = self.apply(self.tokens.take().text, value, self.signed(self.power, in_matrix))
        return value

    def signed(self, operand: Callable[[bool], Value], in_matrix: bool) -> Value:
        negative = False
        while self.tokens.at("+", "-"):
            negative ^= self.tokens.take().text == "-"
        value = operand(in_matrix)
        return -self.numeric(value) if negative else value

    def power(self, in_matrix: bool) -> Value:
        value = self.operand(in_matrix)
        while self.tokens.at("^", ".^", "'", ".'"):
            sign = self.tokens.take().text
            if sign.endswith("'"):
                value = self.numeric(value).T
            else:
                value = self.apply(sign, value, self.signed(self.operand, in_matrix))
        return value

    def apply(self, sign: str, left: Value, right: Value) -> Value:
        left, right = self.numeric(left), self.numeric(right)
        many = left.size > 1, right.size > 1
        if {"*": all(many), "/": many[1], "^": any(many)}.get(sign):
            raise self.refusal(tr("matrix algebra is not understood"), _NotUnderstoodError)
        self.spend(max(len(left), len(right)) * max(left.shape[1], right.shape[1]))
        return OPERATORS[sign[-1]](left, right)

    def operand(self, in_matrix: bool) -> Value:
        tokens = self.tokens
        if tokens.next.kind == "number":
            return _matrix(float(tokens.take().text.lower().replace("d", "e")))
        if tokens.next.kind == "text":
            return tokens.take().text
        if tokens.skip("("):
            value = self.expression()
            self.expect(")")
            return value
        if tokens.skip("["):
            return self.matrix()
        if tokens.skip("{"):
            return [row for _, row in self.rows("}")]
        name = self.dotted_name()
        called = tokens.at("(") and not (in_matrix and tokens.next.spaced)
        if name in self.variables:
            if (value := self.variables[name]) is not None:
                return value[self.subscripts(self.numeric(value))] if called else value
        elif name in FUNCTIONS and called:
            return FUNCTIONS[name](self.numeric(self.operand(False)))
        elif name in NAMED or (name == "end" and self.ends):
            return _matrix(NAMED[name] if name in NAMED else self.ends[-1])
        raise self.refusal(tr("'{name}' is not known", name=name[:40]), _NotUnderstoodError)

    def rows(self, closing: str) -> list[tuple[int, list[Value]]]:
        """Return each row's line and cells. A cell of a single number is a float."""
        tokens, rows = self.tokens, list[tuple[int, list[Value]]]()
        while not tokens.skip(closing):
            if tokens.skip(";", "\n"):
                continue
            if tokens.next.kind == "end":
                raise self.unexpected()
            self.line, row = tokens.line, tokens.plain_row()
            if row is None:
                row = []
                while not tokens.at(";", "\n", closing):
                    cell = self.expression(in_matrix=True)
                    row.append(cell.item() if getattr(cell, "size", 0) == 1 else cell)
                    tokens.skip(",")
            rows.append((self.line, row))
            if len(rows) > limits.MOST_ROWS:
                limits.check_shape(self.place(), len(rows))
        return rows

    def matrix(self) -> Value:
        blocks: list[Any] = []
        for line, row in self.rows("]"):
            self.line = line
            if all(type(cell) is float for cell in row):
                added = [row]
            else:
                parts = [_matrix(c) if type(c) is float else self.numeric(c) for c in row]
                added = list(np.hstack(parts))
            if blocks and added and len(added[0]) != len(blocks[0]):
                raise self.refusal(
                    tr("the row has {count} values, not {wanted}", count=len(added[0]),
                       wanted=len(blocks[0]))
                )  # fmt: skip
            blocks += added
        return _matrix(blocks) if blocks else np.zeros((0, 0))


def _matrix(value: Any) -> Value:
    return np.array(value, float, ndmin=2)
