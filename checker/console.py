"""The terminal. What is printed is never read as markup, and cannot steer the terminal."""

import io
import sys

from rich.console import Console

from .model.text import printable


class Screen:
    def __init__(self) -> None:
        for stream in (sys.stdout, sys.stderr):
            # A scheduled task on Windows writes its log in a code page that lacks → and ≥.
            if isinstance(stream, io.TextIOWrapper):
                stream.reconfigure(errors="replace")
        self.out, self.err = (
            Console(stderr=stderr, markup=False, emoji=False, highlight=False) for stderr in (False, True)
        )

    def say(self, text: str, style: str = "") -> None:
        self.out.print(printable(text), style=style or None, soft_wrap=True)

    def error(self, text: str) -> None:
        self.err.print(printable(text), style="red", soft_wrap=True)
