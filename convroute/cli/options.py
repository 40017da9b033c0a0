"""The options that several commands share, each declared once."""

import math
import os
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

import click

from convroute import __version__
from convroute.cli.terminal import QUIET
from convroute.errors import OutputError, UsageError
from convroute.graph.layout import MAGIC, SUFFIX
from convroute.model import ALGORITHMS, AVOIDABLE, DEFAULT_MAX_SNAP_M

Command = TypeVar("Command", bound=Callable[..., Any])

_SUFFIX_FORMATS = {"txt": "text", "htm": "html", "ndjson": "jsonl"}


class _Filled(click.ParamType):  # type: ignore[type-arg]
    """Anything but nothing, which is what an unset shell variable gives."""

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        if not value.strip():
            self.fail("it is empty.", param, ctx)
        return value


class _Text(_Filled):
    name = "text"

    def convert(self, value: str, param: click.Parameter | None, ctx: click.Context | None) -> str:
        text = super().convert(value, param, ctx)
        with suppress(UnicodeError):  # an ASCII locale leaves UTF-8 arguments undecoded
            return text.encode(errors="surrogateescape").decode()
        return text


class _File(_Filled):
    name = "file"

    def shell_complete(
        self, ctx: click.Context, param: click.Parameter, incomplete: str
    ) -> list[Any]:
        return click.Path().shell_complete(ctx, param, incomplete)


class _Delta(click.ParamType):  # type: ignore[type-arg]
    name = "delta"

    def convert(
        self, value: object, param: click.Parameter | None, ctx: click.Context | None
    ) -> float:
        text = str(value).strip()
        try:
            delta = float(text[:-1].strip() + "e-2" if text.endswith("%") else text)
        except ValueError:
            delta = math.nan
        if not 0 <= delta < math.inf:
            self.fail(f"{text!r} is not a number from 0 up, such as 0.1 or 10%.", param, ctx)
        return delta


TEXT, FILE, DELTA = _Text(), _File(), _Delta()


def together(*options: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


def _note_quiet(ctx: click.Context, param: click.Parameter, quiet: bool) -> None:
    if quiet:
        ctx.meta[QUIET] = True


common_options = together(
    click.option(
        "-q",
        "--quiet",
        is_flag=True,
        expose_value=False,
        callback=_note_quiet,
        help="Show no warnings and no progress.",
    ),
    click.version_option(__version__, "--version", message="convroute %(version)s"),
)
graph_options = together(
    click.option(
        "-g",
        "--graph",
        type=FILE,
        metavar="PATH",
        help=f"The graph file. By default $CONVROUTE_GRAPH, or the only *{SUFFIX} in this folder.",
    ),
    common_options,
)
snap_options = together(
    click.option(
        "--max-snap",
        type=float,
        default=DEFAULT_MAX_SNAP_M,
        show_default=True,
        metavar="METRES",
        help="How far from a road a point may lie.",
    ),
    click.option(
        "--crs", type=TEXT, metavar="EPSG:N", help="Read coordinates as X,Y in this system."
    ),
)
end_options = together(
    click.option(
        "--from",
        "origin",
        type=TEXT,
        required=True,
        metavar="PLACE",
        help="Where to start: LAT,LON, a name, node:ID or a map link.",
    ),
    click.option(
        "--to", "destination", type=TEXT, required=True, metavar="PLACE", help="Where to end."
    ),
)
avoid_options = together(
    click.option(
        "--avoid",
        type=TEXT,
        multiple=True,
        metavar="KINDS",
        help=f"Keep off these roads: any of {','.join(AVOIDABLE)}.",
    ),
    click.option(
        "--avoid-area",
        type=FILE,
        multiple=True,
        metavar="AREA",
        help="Keep out of this: a GeoJSON or other GIS file, or WEST,SOUTH,EAST,NORTH.",
    ),
)
list_options = together(
    click.option(
        "-j", "--jobs", type=int, metavar="N", help="Threads. By default, one for each core."
    ),
    click.option(
        "--encoding",
        type=TEXT,
        metavar="NAME",
        help="The list's code page, where it cannot be told.",
    ),
)
deltas_option = click.option(
    "--delta",
    "deltas",
    type=DELTA,
    multiple=True,
    metavar="D",
    help="A δ for convpath. Repeatable.",
)


def search_options(default: str) -> Callable[[Command], Command]:
    return together(
        click.option(
            "--algorithm",
            type=click.Choice(ALGORITHMS, case_sensitive=False),
            help=f"How to search. By default {default}.",
        ),
        click.option(
            "--delta",
            type=DELTA,
            metavar="D",
            help="For convpath: how much slower than the best convenient route the answer may be, "
            "as 0.1 or 10%. By default 0.",
        ),
        click.option(
            "--max-entries",
            type=int,
            metavar="N",
            help="The exact best route with at most N entries; 0 keeps off the high roads.",
        ),
        click.option(
            "--levels",
            type=int,
            default=2,
            metavar="2|3",
            help="3 also keeps side streets to the two ends of the route. By default 2.",
        ),
        click.option(
            "--max-detour",
            type=DELTA,
            metavar="D",
            help="Allow more entries if the route would be over this much slower than the fastest, "
            "as 0.1 or 10%.",
        ),
        click.option(
            "--depart",
            type=TEXT,
            metavar="TIME",
            help="Obey the closures that hold at this local time: 2026-12-21T08:00, or now.",
        ),
        click.option(
            "--strict", is_flag=True, help="Give no route rather than one past the entry limit."
        ),
    )


def output_options(*formats: str) -> Callable[[Command], Command]:
    """`--format` and `-o`. The command gets a format that is settled, and None for stdout."""

    def settle(ctx: click.Context, param: click.Parameter, given: str | None) -> str:
        path = ctx.params.get("output")
        if given or not isinstance(path, str) or ctx.resilient_parsing:
            return given or formats[0]
        suffix = os.path.splitext(path)[1][1:].lower()  # noqa: PTH122
        name = _SUFFIX_FORMATS.get(suffix, suffix or formats[0])
        if name == "json" and formats == ("geojson",):
            return "geojson"
        if name not in formats:
            raise UsageError(
                f"{ctx.info_name} writes {', '.join(formats)}, and not .{suffix}. "
                "Change the suffix, or keep it and add --format."
            )
        return name

    return together(
        click.option(
            "--format",
            "format_name",
            type=click.Choice(formats, case_sensitive=False),
            callback=settle,
            help=f"By default {formats[0]}, or what the suffix of -o says.",
        ),
        click.option(
            "-o",
            "--output",
            type=FILE,
            is_eager=True,  # so that --format can see it
            callback=_spare_graphs,
            help="Write to this file, whole or not at all.",
        ),
    )


def _spare_graphs(ctx: click.Context, param: click.Parameter, path: str | None) -> str | None:
    if path is None or path == "-":
        return None
    from pathlib import Path

    if not ctx.resilient_parsing and Path(path).is_file() and os.access(path, os.R_OK):
        with Path(path).open("rb") as file:
            if file.read(len(MAGIC)) == MAGIC:
                raise OutputError(f"{path} is a graph, which -o would replace. Did you mean -g?")
    return path
