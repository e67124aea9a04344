"""The command line of a script that draws one run."""
from __future__ import annotations

import argparse
from typing import Callable, Sequence

from matplotlib.figure import Figure

from fvfeec import Run, open_run


def draw_run(arguments: Sequence[str], description: str | None, draw: Callable[[Run], Figure],
             default_output: str) -> int:
    parser = argparse.ArgumentParser(description=description,
                                     formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("run", help="the output folder")
    parser.add_argument("-o", "--output", default=default_output, help="default: %(default)s")
    options = parser.parse_args(arguments)
    draw(open_run(options.run)).savefig(options.output, dpi=90)
    print(options.output)
    return 0
