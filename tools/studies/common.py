"""What the three commands share."""
from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import Callable, Iterable, Sequence

from fvfeec import FvfeecError

ROOT = Path(__file__).resolve().parents[2]


def input_file(name: str) -> Path:
    return ROOT / "inputs" / f"{name}.opts"


def cell_text(value: object) -> str:
    if isinstance(value, float):
        return f"{value:,.0f}" if 1000 <= abs(value) < 1e9 else f"{value:.3g}"
    return "" if value is None else str(value).replace("|", "\\|").replace("\n", " ")


def markdown_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """With aligned columns, so that it reads well in a terminal too."""
    cells = [[cell_text(value) for value in row] for row in (header, *rows)]
    widths = [max(map(len, column)) for column in zip(*cells)]
    cells.insert(1, ["-" * width for width in widths])
    return "".join("| " + " | ".join(map(str.ljust, row, widths)) + " |\n" for row in cells)


def positive_integer(text: str) -> int:
    if int(text) < 1:
        raise ValueError(text)
    return int(text)


def parse_with_solver_words(parser: argparse.ArgumentParser,
                            arguments: Sequence[str]) -> tuple[argparse.Namespace, list[str]]:
    """The command's own options, and the words after "--", which are the solver's."""
    split = arguments.index("--") if "--" in arguments else len(arguments)
    return parser.parse_args(arguments[:split]), list(arguments[split + 1:])


def select(wanted: Sequence[str], known: Iterable[str]) -> list[str]:
    """The names that were asked for, or all."""
    names = list(known)
    if unknown := [name for name in wanted if name not in names]:
        raise FvfeecError(f"there is no '{unknown[0]}', only {', '.join(names)}")
    return list(dict.fromkeys(wanted)) or names


def note(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def run_command(name: str, main: Callable[[Sequence[str]], int]) -> None:
    """Exits with main's status, or with a message in place of a traceback."""
    try:
        sys.exit(main(sys.argv[1:]))
    except (FvfeecError, OSError) as error:
        note(f"{name}: {error}")
        sys.exit(2 if isinstance(error, FvfeecError) else 1)
    except KeyboardInterrupt:
        sys.exit(130)
