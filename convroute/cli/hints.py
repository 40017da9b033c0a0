"""What to do about a command line that click could not parse."""

import re

import click

_BUILD_OPTIONS = ("--profile", "--high", "--side", "--speeds", "--high-speed", "--low-speed")
_FORMAT_FLAGS = ("--json", "--jsonl", "--csv", "--geojson", "--gpx", "--html")


def explained(error: click.UsageError) -> str:
    """The cause on one line, and the remedy on the next."""
    command = error.ctx.command_path if error.ctx else "convroute"
    cause, remedy = " ".join(error.format_message().split()), ""
    if isinstance(error, click.NoSuchOption) and (remedy := _for_option(error.option_name)):
        cause = error.message  # without click's own guesses
    elif "unexpected extra argument" in cause:
        remedy = (
            "Put quotes round a place with spaces, commas between the values of one option, "
            "and -g before a graph."
        )
    return f"{cause}\n{remedy}{' ' * bool(remedy)}See `{command} -h`."


def unknown_command(name: str, commands: tuple[str, ...]) -> str:
    from difflib import get_close_matches

    close = get_close_matches(name.lower(), commands, 1)
    return f"No such command {name!r}." + (f" Did you mean {close[0]}?" if close else "")


def _for_option(name: str) -> str:
    if re.match(r"-\d", name):  # the longitude of a pasted `51.58, -3.05`
        return "Put quotes round coordinates with a space in them, or drop the space."
    if name in _BUILD_OPTIONS:
        return f"It is chosen with the graph: `convroute build MAP {name} ...`."
    return f"Give --format {name[2:]}." if name in _FORMAT_FLAGS else ""
