"""The `--column` option, for every command that reads a list."""

from collections.abc import Callable

import click

from convroute.cli.options import TEXT, Command


def column_option(example: str) -> Callable[[Command], Command]:
    """`--column ROLE=HEADER`. The command gets `columns`, to pass to the reader of its list."""
    return click.option(
        "--column",
        "columns",
        type=TEXT,
        multiple=True,
        callback=_by_role,
        metavar="ROLE=HEADER",
        help=f"Name a column that is not recognised, as in {example}. Repeatable.",
    )


def _by_role(ctx: click.Context, param: click.Parameter, given: tuple[str, ...]) -> dict[str, str]:
    columns: dict[str, str] = {}
    for text in given:
        role, _, header = (part.strip() for part in text.partition("="))
        role = role.lower().replace("-", "_")
        if not role or not header:
            raise click.BadParameter(f"{text!r} is not ROLE=HEADER.", ctx, param)
        if columns.setdefault(role, header) != header:
            raise click.BadParameter(f"{role} is given two columns. Keep one.", ctx, param)
    return columns
