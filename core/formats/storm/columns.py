"""The columns of a storm's tables, and what people call them in English and Portuguese.

Words are written as `fold` leaves them.
"""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from core.formats.tables.vocabulary import by_word, fold
from core.text import mark

#: What a cell holds. A `moment` is a time of day, a date and time, or hours from the storm's start.
Holds = Literal[
    "text",
    "words",
    "bus",
    "buses",
    "branch",
    "place",
    "hours",
    "minutes",
    "kva",
    "moment",
    "shift",
    "number",
]
#: The size of each unit of time in minutes, and of each unit of power in kVA.
MINUTES = dict.fromkeys(("hours", "hour", "horas", "hora", "hrs", "hr", "hs", "h"), 60.0)
MINUTES |= dict.fromkeys(("minutes", "minutos", "minute", "minuto", "mins", "min"), 1.0)
MINUTES |= dict.fromkeys(("days", "dias", "day", "dia"), 1440.0)
KVA = {"kva": 1.0, "mva": 1000.0}
UNITS = {"kva": KVA} | dict.fromkeys(("hours", "minutes", "moment", "shift"), MINUTES)


class Column(NamedTuple):
    """Of two headers for one column, that with the earlier word is taken."""

    holds: Holds
    words: str = ""


class Header(NamedTuple):
    column: str
    rank: int
    unit: float | None = None


@dataclass(frozen=True, eq=False)
class TableKind:
    """A header must name a column of each group that it `needs`.

    A heading that is only a unit, such as `Hours` or `kVA`, names the last of those.
    """

    name: str
    title: str  # marked
    sheet_names: str
    columns: dict[str, Column]
    needs: tuple[tuple[str, ...], ...]

    @cached_property
    def _words(self) -> dict[str, Header]:
        return {
            word: Header(name, rank)
            for name, column in self.columns.items()
            for rank, word in reversed(list(enumerate([fold(name), *column.words.split()])))
        }

    def header(self, text: str) -> Header | None:
        """A unit may follow the words, as in `Tempo de reparo (min)`."""
        word = fold(text)
        if led := re.fullmatch(r"(horas|minutos)de(.+)", word):
            word = led[2] + led[1]
        for stem, unit in _without_units(word):
            found = self._words.get(stem) if stem else Header(self.needs[-1][0], len(self._words))
            if found and (size := UNITS.get(self.columns[found.column].holds, {}).get(unit)):
                return found._replace(unit=size)
        return self._words.get(word)

    def score(self, cells: Iterable[str]) -> int:
        """How many of its columns a row names."""
        return len({found.column for cell in cells if (found := self.header(cell))})

    def is_sheet(self, title: str) -> bool:
        return fold(title) in by_word({self.name: self.sheet_names})


def _without_units(word: str) -> list[tuple[str, str]]:
    units = (unit for unit in (*MINUTES, *KVA) if word.endswith(unit))
    stems = [(word.removesuffix(unit), unit) for unit in units]
    return stems + [(stem[:-2], unit) for stem, unit in stems if stem.endswith(("in", "em"))]


_BUS = "busid busname node barra idbarra barramento no pac poste pole"
_ID = "id name nome code codigo"
_START = (
    "startbus startat startsat base depot barrainicial barradepartida partida origem localinicial "
    f"location local localizacao posicao bus {_BUS}"
)
_SKILL = "kindofcrew crewkind crewtype typeofcrew tipodeequipe tipoequipe habilidade especialidade"
_READY = "readyat readyfrom availablefrom available notbefore disponivel disponivelem apartirde"

DAMAGE = TableKind(
    "damage",
    mark("Damage"),
    "damages repairs faults danos dano avarias defeitos reparos ocorrencias",
    {
        "branch": Column(
            "branch",
            "branchid line lineid section span ramo idramo trecho linha segmento vao transformer "
            "transformador trafo switch device chave equipamento",
        ),
        "bus": Column("bus", _BUS),
        "place": Column("place", "element elemento location local localizacao"),
        "from_bus": Column("bus", "from de barrade barrainicial"),
        "to_bus": Column("bus", "to para barrapara barrafinal"),
        "repair_hours": Column(
            "hours",
            "repair repairtime timetorepair estimatedrepairtime reparo tempodereparo temporeparo "
            "tempoestimadodereparo duration duracao tempoestimado estimate time tempo",
        ),
        "skill": Column("text", f"{_SKILL} skills crewskill"),
        "name": Column(
            "text", f"ticket job workorder ocorrencia chamado protocolo os ordemdeservico {_ID}"
        ),
        "ready": Column("moment", f"{_READY} liberadoem acesso"),
    },
    (("branch", "bus", "place", "to_bus"), ("repair_hours",)),
)
CREWS = TableKind(
    "crews",
    mark("Crews"),
    "crew teams equipes equipe turmas",
    {
        "name": Column("text", f"crew crewname team equipe nomedaequipe turma viatura {_ID}"),
        "start": Column("bus", _START),
        "shift": Column("shift", "shiftlength workinghours turno jornada horario expediente"),
        "shift_start": Column(
            "moment",
            f"shiftfrom shiftbegins iniciodoturno inicioturno from inicio entrada {_READY}",
        ),
        "shift_end": Column(
            "moment", "shiftuntil shiftends fimdoturno fimturno until to end fim termino saida ate"
        ),
        "skills": Column("words", f"skill habilidades especialidades {_SKILL} kind type tipo"),
    },
    (("name",),),
)
GENERATORS = TableKind(
    "mobile_generators",
    mark("Mobile generators"),
    "generators mobile geradores geradoresmoveis",
    {
        "id": Column("text", f"generator mobilegenerator gerador geradormovel unit unidade {_ID}"),
        "max_kva": Column(
            "kva", "max rating capacity power potencia potencianominal potenciamaxima capacidade"
        ),
        "start": Column("bus", _START),
        "connect_minutes": Column(
            "minutes", "connect connection connectiontime setup conexao tempodeconexao instalacao"
        ),
        "sites": Column("buses", "connectionpoints pontosdeconexao locais barras buses"),
        "ready": Column("moment", _READY),
    },
    (("id",), ("max_kva",)),
)
TRAVEL = TableKind(
    "travel_times",
    mark("Travel times"),
    "travel journeys times deslocamentos deslocamento temposdedeslocamento viagens",
    {
        "from": Column("text", "frombus start origin de origem partida"),
        "to": Column("text", "tobus end destination para destino chegada ate"),
        "minutes": Column(
            "minutes",
            "travel traveltime journey deslocamento tempodedeslocamento tempodeviagem duration "
            "duracao time tempo",
        ),
    },
    (("from",), ("to",), ("minutes",)),
)
KINDS = {kind.name: kind for kind in (DAMAGE, CREWS, GENERATORS, TRAVEL)}
