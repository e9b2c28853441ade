"""The --map file, where users say once what their own sheets, headings and values mean."""

import json
import tomllib
from dataclasses import dataclass, field
from pathlib import Path

from checker.model.column import SHEETS
from checker.model.text import TankcheckError, squeeze

IGNORE = "ignore"


def map_key(text: str) -> str:
    return squeeze(text) or text


@dataclass(frozen=True)
class UserMap:
    sheets: dict[str, str] = field(default_factory=dict)
    headings: dict[str, str] = field(default_factory=dict)
    values: dict[str, dict[str, str]] = field(default_factory=dict)


def load_map(path: Path) -> UserMap:
    try:
        data = path.read_bytes()
        try:
            text = data.decode("utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig")
        except UnicodeDecodeError:
            text = data.decode("cp1252")
        tables = tomllib.loads(text)
    except (OSError, ValueError) as error:
        raise TankcheckError("map.unreadable", path=str(path), cause=getattr(error, "strerror", error)) from error

    def table(name: str, content: object) -> dict[str, str]:
        if not isinstance(content, dict) or not all(isinstance(value, str | int | float) for value in content.values()):
            raise TankcheckError("map.shape", path=str(path), entry=name)
        return {map_key(key): str(value) for key, value in content.items() if value != ""}

    values = tables.pop("values", {})
    user_map = UserMap(
        table("sheets", tables.pop("sheets", {})),
        table("headings", tables.pop("headings", {})),
        {name: table(f"values.{name}", content) for name, content in values.items()}
        if isinstance(values, dict)
        else {},
    )
    strays = [*tables, *(name for name in user_map.sheets.values() if name not in (*SHEETS, IGNORE))]
    if strays or not isinstance(values, dict):
        raise TankcheckError("map.shape", path=str(path), entry=strays[0] if strays else "values")
    return user_map


@dataclass
class Starter:
    """What was not understood, as the first draft of a map file. An empty meaning changes nothing."""

    entries: dict[str, dict[str, None]] = field(default_factory=dict)
    needed: bool = False  # unused headings alone are no reason to print it

    def add(self, table: str, typed: str, *, needed: bool) -> None:
        self.entries.setdefault(table, {})[typed[:200]] = None
        self.needed |= needed

    def text(self) -> str:
        blocks = (
            "\n".join([f"[{table}]", *(f'{json.dumps(typed, ensure_ascii=False)} = ""' for typed in list(names)[:60])])
            for table, names in self.entries.items()
        )
        return "\n\n".join(blocks) if self.needed else ""
