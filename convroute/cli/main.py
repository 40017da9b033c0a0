"""The `convroute` command, and the one place where errors become messages and exit codes."""

import gc
import os
import signal
import sys
from importlib import import_module
from typing import NoReturn

import click

from convroute.cli.options import common_options
from convroute.cli.terminal import complain, prepare_streams
from convroute.errors import ConvrouteError, NoRouteError, UsageError

DONE, FAILED, WRONG_USAGE, NO_ROUTE, INTERRUPTED = 0, 1, 2, 3, 130

COMMANDS = (
    "build",
    "profile",
    "route",
    "find",
    "compare",
    "tradeoff",
    "batch",
    "matrix",
    "isochrone",
    "tour",
    "match",
    "serve",
    "info",
    "export",
    "experiment",
    "completion",
)


class _Commands(click.Group):
    """Imports only the command that is run."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = getattr(import_module(f"convroute.cli.{cmd_name}"), cmd_name)
        gc.freeze()
        gc.enable()
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        if args[0] not in COMMANDS and not args[0].startswith("-") and not ctx.resilient_parsing:
            from convroute.cli.hints import unknown_command

            ctx.fail(unknown_command(args[0], COMMANDS))
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        # Files are cleaned up by now. Exit at once: freeing memory and waiting for threads can
        # take seconds, and click would print a blank line for the one and exit 1 for the other.
        try:
            super().invoke(ctx)
        except KeyboardInterrupt:
            os._exit(INTERRUPTED)
        except BrokenPipeError:  # as from `| head`, which is no failure
            os._exit(DONE)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@common_options
def convroute() -> None:
    """Convenient car routes on OpenStreetMap: local roads, one stretch of motorway, local roads.

    \b
    Example:
      convroute build region.osm.pbf
      convroute route --from 41.15,-8.61 --to 41.35,-8.74 --delta 0.1

    Exit codes: 0 done, 1 failed, 2 wrong usage, 3 no route.
    """


def main() -> NoReturn:
    prepare_streams()
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # so that partial files are removed
    code = _run()
    if sys.argv[1:2] == ["route"]:
        # It has flushed its output and closed its files, and starts no thread. Taking Python down
        # in good order would only add a twentieth to its time.
        os._exit(code)
    gc.freeze()  # spares the collection at exit, which takes as long as a search
    sys.exit(code)


def _run() -> int:
    try:
        return int(convroute.main(prog_name="convroute", standalone_mode=False) or DONE)
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return WRONG_USAGE
    except click.UsageError as error:
        from convroute.cli.hints import explained

        complain(explained(error))
        return WRONG_USAGE
    except ConvrouteError as error:
        complain(str(error))
        if isinstance(error, NoRouteError):
            return NO_ROUTE
        return WRONG_USAGE if isinstance(error, UsageError) else FAILED
    except MemoryError:
        complain("Out of memory. Allow more, or use a smaller map, list or number of --jobs.")
    except RuntimeError as error:
        if "thread" not in str(error):
            raise
        complain("Cannot start another thread. Allow more memory, or use fewer --jobs.")
    except ImportError as error:  # also how too little address space shows
        cause = str(error).strip().splitlines()[-1]
        complain(f"A library failed to load: {cause}\nAllow more memory, or reinstall convroute.")
    except OSError as error:
        complain(f"{error.strerror or error}. Check the files named, and the free disk space.")
    except (KeyboardInterrupt, click.Abort):
        return INTERRUPTED
    return FAILED
