"""The little Markdown that the generated pages need."""

from collections.abc import Iterable, Sequence


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |" for line in lines)


def quoted(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in dict.fromkeys(names))


def page(blocks: Iterable[str]) -> str:
    return (
        "\n\n".join(["<!-- Written by `make docs`. Edit scripts/docs, not this file. -->", *filter(None, blocks)])
        + "\n"
    )
