"""Tables for people."""

import io
from collections.abc import Container, Iterable, Sequence

import click
from rich.console import Console
from rich.table import Table
from rich.text import Text

from convroute.output.text import harmless


def table_lines(
    header: Sequence[str], rows: Iterable[Sequence[object]], left: Container[int] = (0,)
) -> list[str]:
    """Columns not in `left` are aligned right. No cell is wrapped, cut or read as markup."""
    table = Table(box=None, pad_edge=False, show_header=any(header))
    for number, title in enumerate(header):
        table.add_column(Text(title), justify="left" if number in left else "right", no_wrap=True)
    for row in rows:
        table.add_row(*(Text(harmless(str(cell))) for cell in row))
    text = io.StringIO()
    Console(file=text, width=1000, color_system=None).print(table)
    lines = [line.rstrip() for line in text.getvalue().splitlines()]
    return [click.style(lines[0], bold=True), *lines[1:]] if any(header) else lines
