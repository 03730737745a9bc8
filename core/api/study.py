"""What a study takes. Its function's signature and help, and its subcommand, are made from this."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from importlib import import_module
from textwrap import fill, indent
from typing import Any, TypeVar

from core.api.keyword import Keyword, nearest
from core.api.keywords import OF_EVERY_STUDY
from core.errors import KeywordError
from core.options import StudyOptions, describe
from core.text import SENSE, joined, tr

Function = TypeVar("Function", bound=Callable[..., Any])
_MODULES = ("operating", "planning", "preparing", "reinforcing")
_STUDIES: dict[str, "Study"] = {}


@dataclass(eq=False)
class Study:
    """`groups` holds, by heading, the keywords that are not fields of `options`."""

    name: str  # of the subcommand
    help: str
    options: type[StudyOptions]
    groups: Mapping[str, Sequence[Keyword]] = field(default_factory=dict)
    uses_normal_state: bool = False  # It sets a study file's present state aside, and says so.
    epilog: str = ""
    run: Callable[..., Any] = field(init=False, repr=False)

    @cached_property
    def own(self) -> dict[str, Keyword]:
        groups = (*self.groups.values(), OF_EVERY_STUDY)
        return {each.name: each for group in groups for each in group}

    @cached_property
    def keywords(self) -> dict[str, Keyword]:
        return self.own | {item.name: Keyword.of(item) for item in describe(self.options)}

    @cached_property
    def aliases(self) -> dict[str, Keyword]:
        """The flags that are spelt otherwise than their keywords are keywords too."""
        turned = {f"no_{k.name}": k for k in self.keywords.values() if k.default is True}
        return {"answer": self.own["answers"]} | turned

    def taken(self, given: Mapping[str, Any]) -> dict[str, Any]:
        """Return the values under their own names. Raise `InputError` for any that is wrong."""
        values: dict[str, Any] = {}
        for name, value in given.items():
            if not (keyword := self.keywords.get(name) or self.aliases.get(name)):
                raise self._unknown(name)
            if value is None and (keyword.default is not None or name in self.aliases):
                continue
            taken = keyword.taken(value)
            if name in self.aliases and keyword.kind == "flag":
                if not taken:
                    continue
                taken = False
            if values.get(keyword.name) is not None:
                raise KeywordError(tr("{name} is given twice.", name=keyword.name))
            values[keyword.name] = taken
        return values

    def _unknown(self, name: str) -> KeywordError:
        own = f"core.{self.run.__name__}"
        others = [f"core.{s.run.__name__}" for s in every_study() if name in s.keywords]
        return KeywordError(
            joined(
                [
                    tr("{function} has no keyword '{name}'.", function=own, name=name),
                    tr("It belongs to {functions}.", functions=", ".join(others)) if others else "",
                    "" if others else nearest(name, [*self.keywords, *self.aliases]),
                    tr("help({function}) lists its keywords.", function=own),
                ]
            )
        )

    def function(self, run: Function) -> Function:
        """Make `run` this study's function, and list every keyword in its signature and help."""
        self.run, _STUDIES[self.name] = run, self
        declared, kind = inspect.signature(run), inspect.Parameter.KEYWORD_ONLY
        network = declared.parameters["network"].replace(annotation="Network | str | Path")
        listed = [
            inspect.Parameter(name, kind, default=each.default, annotation=each.annotation)
            for name, each in self.keywords.items()
        ]
        listed += [inspect.Parameter(name, kind, default=None) for name in self.aliases]
        vars(run)["__signature__"] = declared.replace(parameters=[network, *listed])
        run.__doc__ = f"{inspect.cleandoc(run.__doc__ or '')}\n\n{self._parameters()}"
        run.__module__ = "core"
        return run

    def _parameters(self) -> str:
        lines = ["Parameters", "----------", "network : Network, a path, or the name of a sample"]
        lines.append("    Its table `settings` may change the defaults of the options below.")
        for name, each in self.keywords.items():
            kind = " | ".join(map(repr, each.choices)) or each.annotation.removesuffix(" | None")
            unit = f", in {each.unit}" if each.unit not in ("", "×") else ""
            lines.append(f"{name} : {kind}{unit}, default {each.default!r}")
            lines.append(indent(fill(each.help.partition(SENSE)[0], 88), "    "))
        for name, each in self.aliases.items():
            same = f"{each.name}=False" if each.kind == "flag" else each.name
            lines += [name, f"    The same as `{same}`, spelt as the flag is."]
        return "\n".join(lines)


def setting_names() -> set[str]:
    """Return the names that mean something in a network's table `settings`."""
    return {"currency", *(item.name for each in every_study() for item in describe(each.options))}


def every_study() -> list[Study]:
    for name in _MODULES:
        import_module(f"core.api.{name}")
    return list(_STUDIES.values())
