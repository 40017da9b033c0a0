"""Results to stdout or a file; warnings, errors and progress to stderr."""

import codecs
import errno
import io
import os
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress

import click

from convroute.errors import OutputError
from convroute.output.text import harmless

QUIET = "convroute.quiet"

_SPELT_OUT = {"α": "alpha", "β": "beta", "δ": "delta", "θ": "theta", "×": "x", "©": "(c)"}
_SPELT_OUT |= {"→": "->", "≤": "<=", "µ": "u", "─": "-"}


def prepare_streams() -> None:
    """Let text survive a locale that cannot write it."""
    codecs.register_error("convroute", _spell_out)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="convroute")


def _spell_out(error: UnicodeError) -> tuple[str, int]:
    from unicodedata import normalize

    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    plain = normalize("NFKD", character).encode("ascii", "ignore").decode()
    return _SPELT_OUT.get(character, plain or "?"), error.start + 1


def is_quiet() -> bool:
    return bool(click.get_current_context().meta.get(QUIET))


def wants_colour(stream: object) -> bool:
    is_terminal = isinstance(stream, io.TextIOWrapper) and stream.isatty()
    return is_terminal and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"


def complain(message: str) -> None:
    _tell("Error:", "red", message)


def warn(message: str) -> None:
    if not is_quiet():
        _tell("Warning:", "yellow", message)


def _tell(label: str, colour: str, message: str) -> None:
    if wants_colour(sys.stderr):
        label = click.style(label, fg=colour, bold=True)
    with suppress(OSError, AttributeError):  # with stderr closed, the exit code must still tell
        sys.stderr.write(f"{label} {harmless(message)}\n")
        sys.stderr.flush()


def emit_text(lines: Iterable[str], path: str | None = None) -> None:
    """Text for people, in their locale. Its names must have been made `harmless`."""
    text = "".join(f"{line}\n" for line in lines)
    if path is not None or not wants_colour(sys.stdout):
        text = click.unstyle(text)
    if path is not None:
        emit([text], path)
        return
    with _stdout():
        sys.stdout.write(text)
        sys.stdout.flush()


def emit(pieces: Iterable[str], path: str | None) -> None:
    """Data, in UTF-8: to a file, whole or not at all, or to stdout as each piece comes."""
    if path is not None:
        from pathlib import Path

        from convroute.atomic import replacing

        with replacing(Path(path)) as file:
            file.writelines(piece.encode(errors="replace") for piece in pieces)
        return
    for piece in pieces:
        with _stdout():
            text = harmless(piece) if sys.stdout.isatty() else piece
            sys.stdout.buffer.write(text.encode(errors="replace"))
            sys.stdout.buffer.flush()


@contextmanager
def _stdout() -> Iterator[None]:
    if sys.stdout is None:
        raise BrokenPipeError
    try:
        yield
    except OSError as error:
        # Else Python would try the same write again as it exits, and say so.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        # Windows reports a closed pipe as an invalid argument.
        if isinstance(error, BrokenPipeError) or error.errno == errno.EINVAL:
            raise BrokenPipeError from None
        raise OutputError(f"Cannot write the output: {error.strerror}. Free some space.") from None


@contextmanager
def progress(wanted: bool = True) -> Iterator[Callable[[str, float | None], None]]:
    """A callback that shows a stage, and the share of it done, on a terminal."""
    if not wanted or is_quiet() or sys.stderr is None or not sys.stderr.isatty():
        yield lambda stage, share: None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn, TimeElapsedColumn

    columns = TextColumn("{task.description:28}", markup=False), BarColumn(), TaskProgressColumn()
    bar = Progress(
        *columns,
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    )
    bar.add_task("Starting", total=None)

    def show(stage: str, share: float | None) -> None:
        task = bar.tasks[0]
        task.total = None if share is None else 1
        bar.update(task.id, description=stage, completed=min(share or 0, 0.999))

    with bar:
        yield show
