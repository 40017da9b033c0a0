"""Where the `convroute` command, and `python -m convroute`, begin."""

import gc
from typing import NoReturn


def main() -> NoReturn:
    # Imports leave no garbage, and looking for some would take as long as a search. The collector
    # is turned on again once the command is loaded.
    gc.disable()
    try:
        from convroute.cli import main as command_line
    except KeyboardInterrupt:
        raise SystemExit(130) from None
    command_line.main()


if __name__ == "__main__":
    main()
