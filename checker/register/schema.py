"""The columns of every sheet, ours and the plugins', and the headings that name them."""

import re
import tomllib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from functools import cache
from importlib.resources import files
from typing import NamedTuple

from checker.model.column import SHEETS, Column
from checker.model.text import TankcheckError, fold, squeeze

from .mapping import IGNORE, UserMap, map_key
from .units import Unit, find_unit

# English, French, then other names.
SHEET_NAMES = {
    "Tanks": ("Tanks", "Bacs", "Tank", "Bac", "Réservoirs", "Réservoir", "Cuves", "Registre", "Register",
              "Inventaire", "Inventory"),
    "Site": ("Site", "Site", "Établissement", "Settings", "Paramètres"),
    "Fence": ("Fence", "Clôture", "Clôtures", "Limites", "Limite de propriété", "Limites du site", "Boundary"),
    "Products": ("Products", "Produits"),
    "Bunds": ("Bunds", "Cuvettes", "Bund", "Cuvette", "Rétentions", "Rétention", "Dikes"),
    "Studies": ("Studies", "Études", "Étude", "Study"),
    "Surroundings": ("Surroundings", "Environnement", "Voisinage", "Enjeux"),
    "Waivers": ("Waivers", "Dérogations", "Acceptations"),
}  # fmt: skip
HELP_SHEET_NAMES = ("Help", "Aide", "Lists", "Listes")

_FILLERS = frozenset({"de", "du", "des", "d", "la", "le", "les", "l", "a", "au", "of", "the", "to", "en", "in"})
_SYNONYMS = {"maxi": "max", "maximum": "max", "maximal": "max", "maximale": "max", "nb": "nombre", "nbre": "nombre",
             "n": "no", "num": "no", "numero": "no", "reservoir": "bac", "cuve": "bac", "dia": "diam",
             "diametre": "diam", "diameter": "diam", "temp": "temperature"}  # fmt: skip
_BRACKETS = re.compile(r"[(\[{].*[)\]}]|[(\[{].*")


class Heading(NamedTuple):
    """`strange_unit` is a bracket we cannot read: the column is known, but not what its numbers mean."""

    column: Column
    unit: Unit | None = None
    weak: bool = False
    strange_unit: str = ""


@cache
def builtin_columns() -> tuple[Column, ...]:
    tables = tomllib.loads(files(__package__).joinpath("columns.toml").read_text(encoding="utf-8"))
    return tuple(
        Column(name, sheet=sheet, **(tables[entry.pop("as")][name] | entry if "as" in entry else entry))
        for sheet in SHEETS
        for name, entry in tables[sheet].items()
    )


def _name_key(words: Iterable[str]) -> str:
    """The same for `Nombre d'évents` and `Évents, nombre`."""
    singular = [word.removesuffix("s") if len(word) > 4 else word for word in words]
    kept = [word for word in singular if word not in _FILLERS] or singular
    return " ".join(sorted(_SYNONYMS.get(word, word) for word in kept))


class Schema:
    def __init__(
        self, added: Iterable[Column], checks: Mapping[str, Sequence[str]], user_map: UserMap | None = None
    ) -> None:
        """`checks` maps each check's name to its titles: the choices of the `check` columns."""
        self.user_map = user_map or UserMap()
        self.columns: dict[str, dict[str, Column]] = {sheet: {} for sheet in SHEETS}
        self._headings: dict[str, dict[str, Heading]] = {sheet: {} for sheet in SHEETS}
        self._seen: dict[tuple[str, str], Heading | None] = {}
        for column in (*builtin_columns(), *added):
            if column.name == "check":
                column = replace(column, kind="choice", choices=checks)
            if column.sheet not in SHEETS or self.columns[column.sheet].setdefault(column.name, column) != column:
                raise TankcheckError("plugin.column_clash", column=column.name, sheet=column.sheet)
            self._index(column)
        for target in self.user_map.headings.values():
            if target != IGNORE and not any(self._match(sheet, target) for sheet in SHEETS):
                raise TankcheckError("map.unknown_column", column=target)
        for name in self.user_map.values:
            if not any(name in columns for columns in self.columns.values()):
                raise TankcheckError("map.unknown_column", column=name)

    def _index(self, column: Column) -> None:
        index, words = self._headings[column.sheet], fold(column.name).split()
        # `diameter_m` states its unit, and `diameter` is a heading too.
        cut = next((i for i in range(1, len(words)) if find_unit(" ".join(words[i:]), column.unit)), len(words))
        for names, weak in (
            ((" ".join(words[:cut]), *column.label, *column.headings), False),
            (column.weak_headings, True),
        ):
            for name in names:
                index.setdefault(_name_key(fold(name).split()), Heading(column, weak=weak))

    def heading(self, sheet: str, text: str) -> Heading | None:
        if (sheet, text) not in self._seen:
            self._seen[sheet, text] = self._mapped(sheet, text) if len(text) < 160 else None
        return self._seen[sheet, text]

    def is_ignored(self, text: str) -> bool:
        return self.user_map.headings.get(map_key(text)) == IGNORE

    def _mapped(self, sheet: str, text: str) -> Heading | None:
        target = self.user_map.headings.get(map_key(text))
        if target == IGNORE:
            return None
        heading = self._match(sheet, target) if target else None
        if heading is None:
            return self._match(sheet, text)
        # Mapping "P (bar)" to design_pressure_mbar names the column; it does not turn bar into mbar.
        own_unit = None if _BRACKETS.search(target or "") else unit_in(text, heading.column)
        return heading._replace(unit=own_unit or heading.unit, weak=False)

    def _match(self, sheet: str, text: str) -> Heading | None:
        index = self._headings[sheet]
        text = re.sub(r"\([\d*-]?\)|\[[\d-]?\]", "", text).replace('"', " in ").replace("(°)", "")
        brackets = " ".join(re.findall(r"[(\[{]([^(\[{]*?)(?=[)\]}(]|$)", text))
        outside = fold(re.sub(r"[(\[{][^)\]}]*[)\]}]*", " ", text)).split()
        words = [*outside, *fold(brackets).split()]
        for cut in range(1, len(words)):  # a unit first: `in` and `l` are fillers too
            heading = index.get(_name_key(words[:cut]))
            if heading and (unit := find_unit(" ".join(words[cut:]), heading.column.unit)):
                return heading._replace(unit=unit)
        if words[:1] == ["%"] and (heading := index.get(_name_key(words[1:]))) and heading.column.unit == "%":
            return heading._replace(unit=find_unit("%", "%"))
        if heading := index.get(_name_key(words)):
            return heading
        if heading := index.get(_name_key(outside)):
            return heading._replace(weak=True, strange_unit=brackets if heading.column.kind == "number" else "")
        return None

    def choice_index(self, column: Column) -> dict[str, str]:
        return {squeeze(name): value for value, names in column.choices.items() for name in (value, *names)}

    def value_map(self, column: Column) -> Mapping[str, str]:
        return self.user_map.values.get(column.name, {})


def unit_in(text: str, column: Column) -> Unit | None:
    """The unit that ends a heading, or stands in its brackets."""
    brackets = _BRACKETS.search(text)
    words = fold(brackets[0] if brackets else text).split()
    tails = (" ".join(words[cut:]) for cut in range(0 if brackets else 1, len(words)))
    return next(filter(None, (find_unit(tail, column.unit) for tail in tails)), None)
