"""The text cells of the per-phase tables: nodes, pairs of nodes, lists and matrices.

A node is a conductor's number at its bus: 0 is ground, 1 to 3 are the phases and 4 is the neutral.
Each reader raises `ValueError` for text that it cannot read.
"""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from core.network.columns import Floats, Ints
from core.network.lists import Lists

LETTERS = "gabcn"
PHASE_NODES = (1, 2, 3)
MOST_NODES = 1000
Pair = tuple[int, int]


def _node(word: str) -> int:
    node = LETTERS.index(word) if len(word) == 1 and word in LETTERS else int(word)
    if not 0 <= node < MOST_NODES:
        raise ValueError(word)
    return node


@lru_cache(maxsize=1024)
def read_nodes(text: str) -> tuple[int, ...]:
    """Return the nodes of a text such as `a b c n`."""
    return tuple(map(_node, text.lower().split()))


@lru_cache(maxsize=1024)
def read_pairs(text: str) -> tuple[Pair, ...]:
    """Return the pairs of a text such as `a-g b-g c-g` (grounded wye) or `a-b b-c c-a` (delta)."""
    pairs = tuple((_node(a), _node(b)) for a, b in (w.split("-") for w in text.lower().split()))
    if any(a == b for a, b in pairs):
        raise ValueError(text)
    return pairs


def read_numbers(text: str) -> list[float]:
    numbers = list(map(float, text.replace("|", " ").replace(",", ".").split()))
    if not math.fsum(map(abs, numbers)) < 1e15:
        raise ValueError(text)
    return numbers


def node_lists(texts: Sequence[str]) -> Lists:
    return Lists.read(texts, read_nodes, np.int64)


def pair_lists(texts: Sequence[str]) -> Lists:
    return Lists.read(texts, read_pairs, (np.int64, 2))


def number_lists(texts: Sequence[str]) -> Lists:
    return Lists.read(texts, read_numbers, np.float64)


def read_matrices(texts: Iterable[str], order: int) -> Floats:
    """Return symmetric matrices from lower triangles such as `1 | 0.4 1`. No text is zero."""
    listed = list(texts)
    return matrices_of(number_lists(listed), np.arange(len(listed)), order)


def matrices_of(triangles: Lists, rows: Ints, order: int) -> Floats:
    """Return the symmetric matrices of some rows of a column of lower triangles."""
    down, across = np.tril_indices(order)
    place = np.zeros((order, order), np.int64)
    place[down, across] = place[across, down] = np.arange(len(down))
    return triangles.table(rows, len(down)).take(place, axis=1)


def _word(node: int) -> str:
    return LETTERS[node] if node < len(LETTERS) else str(node)


def nodes_text(nodes: Iterable[int]) -> str:
    return _nodes_text(tuple(nodes))


@lru_cache(maxsize=1024)
def _nodes_text(nodes: tuple[int, ...]) -> str:
    return " ".join(map(_word, nodes))


def pairs_text(pairs: Iterable[Pair]) -> str:
    return " ".join([_pair_text(a, b) for a, b in pairs])


@lru_cache(maxsize=1024)
def _pair_text(one: int, other: int) -> str:
    return f"{_word(one)}-{_word(other)}"


def numbers_text(numbers: Iterable[float]) -> str:
    return " ".join([f"{number + 0.0:.12g}" for number in numbers])


def matrix_text(matrix: list[list[float]]) -> str:
    return " | ".join(numbers_text(row[: at + 1]) for at, row in enumerate(matrix))


def matrix_texts(matrices: Floats) -> list[str]:
    """Return the text of the lower triangle of each matrix in a stack."""
    order = matrices.shape[1]
    form = " | ".join(" ".join(["%.12g"] * (at + 1)) for at in range(order))
    triangles = matrices[:, *np.tril_indices(order)] + 0.0
    return [form % row for row in zip(*triangles.T.tolist(), strict=True)]


def phases_text(nodes: Iterable[int]) -> str:
    """Return the letters of the phases among these nodes, such as `ac`."""
    return "".join(LETTERS[node] for node in sorted(set(nodes)) if node in PHASE_NODES)
