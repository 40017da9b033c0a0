"""`convroute completion`."""

import click
from click.shell_completion import BashComplete, FishComplete, ZshComplete

from convroute.cli.options import common_options
from convroute.cli.terminal import emit

_SHELLS = {"bash": BashComplete, "zsh": ZshComplete, "fish": FishComplete}


@click.command(short_help="Print a script that makes Tab complete commands and options.")
@click.argument("shell", type=click.Choice(list(_SHELLS)))
@common_options
@click.pass_context
def completion(ctx: click.Context, shell: str) -> None:
    """Print a script that makes Tab complete commands and options. Load it as the shell starts.

    \b
    Example:
      eval "$(convroute completion bash)"
    """
    script = _SHELLS[shell](ctx.find_root().command, {}, "convroute", "_CONVROUTE_COMPLETE")
    emit([script.source(), "\n"], None)
