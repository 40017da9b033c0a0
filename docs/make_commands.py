"""Rewrite commands.md from the commands' help: `python -m docs.make_commands`."""

from pathlib import Path

import click

from convroute.cli.main import COMMANDS, convroute

PAGE = Path(__file__).with_name("commands.md")
_HEAD = """# Commands

This page is made from each command's `--help`. See [inputs.md](inputs.md) for places, areas and
lists, and [output.md](output.md) for formats and exit codes.
"""


def page() -> str:
    root = click.Context(
        convroute, info_name="convroute", terminal_width=96, **convroute.context_settings
    )
    commands = (convroute.get_command(root, name) for name in COMMANDS)
    contexts = [root, *(click.Context(c, root, c.name) for c in commands if c)]
    return _HEAD + "".join(f"\n## {c.command_path}\n\n```\n{c.get_help()}\n```\n" for c in contexts)


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
