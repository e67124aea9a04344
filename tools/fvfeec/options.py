"""The resolved options of a run, as the program wrote them to options.opts."""
from __future__ import annotations

from pathlib import Path


def read_resolved_options(path: Path) -> dict[str, str]:
    """Values by name, without the dash. The file has one option on each line; a flag's value is empty."""
    options = {}
    for line in path.read_text(encoding="utf-8", errors="replace").splitlines():
        name, _, value = line.strip().partition(" ")
        if name.startswith("-"):
            value = value.strip()
            quote = value[:1]
            quoted = quote in ("'", '"') and quote in value[1:]
            options[name[1:]] = value[1:value.index(quote, 1)] if quoted else value.partition("#")[0].strip()
    return options
