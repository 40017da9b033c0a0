"""Libraries that come with an extra, and so may be missing."""

from importlib import import_module
from types import ModuleType

from convroute.errors import UsageError


def import_extra(module: str, extra: str, purpose: str) -> ModuleType:
    """Import `module`, or raise UsageError with the line that installs `extra`.

    `purpose` starts the message: "Reading a Shapefile" needs pyogrio.
    """
    try:
        return import_module(module)
    except ImportError as error:
        library = module.partition(".")[0]
        is_absent = isinstance(error, ModuleNotFoundError)
        state = "is not installed" if is_absent else f"failed to load ({error})"
        raise UsageError(
            f"{purpose} needs {library}, which {state}. Run: pip install 'convroute[{extra}]'"
        ) from None
