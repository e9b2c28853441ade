"""From what people type to a product. A near miss is suggested, never accepted."""

import re
from collections.abc import Iterable
from difflib import get_close_matches
from functools import cache
from typing import NamedTuple

from checker.model.product import Product
from checker.model.text import TankcheckError, Text, fold, squeeze

from .library import builtin_products, read_entries

AMBIGUOUS = {
    "fuel": ("fuel", "fioul", "fuel oil", "FO", "mazout"),
    "fuel_oil_2": ("fuel oil no. 2", "fuel oil n° 2", "fuel oil 2", "no. 2 fuel oil", "fuel no. 2", "fuel n° 2"),
    "petrole": ("pétrole", "petroleum", "oil", "huile"),
    "gas": ("gas", "gaz"),
}
# Grades that change nothing we use: sulphur, season and the share of biofuel.
GRADES = ("tbts", "ttbts", "bts", "hts", "b7", "b10", "e5", "e10", "hiver", "ete", "winter", "summer")

_AMBIGUOUS = {squeeze(name): reason for reason, names in AMBIGUOUS.items() for name in names}


class Match(NamedTuple):
    product: Product
    family: bool = False


@cache
def _builtin_index() -> dict[str, tuple[str, bool]]:
    index: dict[str, tuple[str, bool]] = {}
    for name, entry in read_entries().items():
        index |= {squeeze(spelling): (name, False) for spelling in (name, *entry["label"], *entry.get("names", ()))}
        index |= {squeeze(spelling): (name, True) for spelling in entry.get("family", ())}
    return index


class ProductNames:
    """The built-in products, and those added over them."""

    def __init__(self, added: Iterable[Product] = ()) -> None:
        self.products = dict(builtin_products())
        self._index = dict(_builtin_index())
        for product in added:
            self.add(product)

    def add(self, product: Product) -> None:
        """A product that takes a built-in's name or label replaces it under all its names; an alias only that one."""
        known = self.products.get(self._index.get(squeeze(product.name), ("",))[0])
        replaces = known and squeeze(product.name) in map(squeeze, (known.name, *(known.label or ())))
        key = known.name if known and replaces else product.name
        self.products[key] = product
        self._index |= {squeeze(name): (key, False) for name in (product.name, *(product.label or ()))}

    def lookup(self, typed: str) -> Match | None:
        if entry := self._index.get(squeeze(typed)):
            return Match(self.products[entry[0]], entry[1])
        ungraded = "".join(word for word in fold(typed).split() if word not in GRADES)
        if (entry := self._index.get(ungraded)) and "cut" in self.products[entry[0]].groups:
            return Match(self.products[entry[0]], entry[1])
        if parts := re.fullmatch(r"([^()]+)\(([^()]+)\)\s*", typed):  # "Fioul domestique (FOD)"
            first, second = map(self.lookup, parts.groups())
            if first and second and first.product is second.product:
                return first
        return None

    def find(self, typed: str) -> Match:
        if match := self.lookup(typed):
            return match
        if reason := _AMBIGUOUS.get(squeeze(typed)):
            raise TankcheckError("cell.ambiguous", typed=typed, why=Text(f"ambiguous.{reason}"))
        close = get_close_matches(squeeze(typed)[:60], self._index, n=1, cutoff=0.7)
        if close:
            raise TankcheckError("cell.product_near", typed=typed, suggestion=self.products[self._index[close[0]][0]])
        raise TankcheckError("cell.product_unknown", typed=typed)
