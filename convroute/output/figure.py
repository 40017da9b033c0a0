"""The counterpart of the paper's Figure 5: what each δ costs in time and saves in search."""

import io
import math
import warnings
from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING

from convroute.atomic import check_writable, replacing
from convroute.errors import OutputError, UsageError
from convroute.experiment.runs import BASELINE, NEAREST
from convroute.experiment.study import Study
from convroute.experiment.summary import Outcome
from convroute.output.text import counted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

_FORMATS = ("png", "svg")
_MAX_LABELS = 14  # along the δ axis; more would overlap
_NEAREST_GAP = 1.5  # in steps of the δ axis
# These stay distinct with any kind of colour blindness.
_BLUE, _ORANGE, _GREY = "#0072b2", "#d55e00", "#555555"


def check_figure(path: Path) -> None:
    """Fail now rather than after the study."""
    if _format(path) not in _FORMATS:
        raise UsageError(
            f"Cannot tell the format of the plot {path}. End its name in .png or .svg."
        )
    try:
        import_module("matplotlib.figure")
    except ImportError:
        raise OutputError(
            "A plot needs matplotlib, which is missing. "
            "Install it with `pip install matplotlib` (convroute's `plot` extra), or drop --plot."
        ) from None
    check_writable(path)


def write_figure(path: Path, study: Study, map_name: str) -> None:
    import matplotlib.style

    image = io.BytesIO()
    # The same study gives the same bytes, whatever the date or the user's own style.
    with matplotlib.style.context(["default", {"svg.hashsalt": "convroute"}]):
        figure = draw_figure(study, map_name)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Glyph|Matplotlib currently")  # a name in any script
            figure.savefig(image, format=_format(path), dpi=110, metadata={"Date": None})
    with replacing(path) as file:
        file.write(image.getvalue())


def draw_figure(study: Study, map_name: str) -> "Figure":
    from matplotlib.figure import Figure

    convpaths = [outcome for outcome in study.summary.outcomes() if outcome.delta is not None]
    outcomes = [*convpaths, study.summary.outcome(NEAREST)]
    figure = Figure(figsize=(9, 8.6), layout="constrained")
    excess, pairs, settled = figure.subplots(3, sharex=True, height_ratios=(6, 5, 5))
    rule = "on" if study.use_lower_bound else "off"
    figure.suptitle(
        f"What the tolerance δ costs and saves on {map_name.encode(errors='replace').decode()}\n"
        f"{counted(study.trip_count, 'random trip')}, seed {study.seed}, "
        f"lower bound (rule 2) {rule}",
        parse_math=False,
        fontweight="bold",
    )

    excess.set_title(
        "Extra travel time over the SCP, the best route that enters the high roads at most once",
        loc="left",
    )
    excess.set_ylabel("mean extra time")
    _panel(excess, outcomes, lambda outcome: outcome.mean_cp_over_scp - 1)
    excess.legend(loc="upper left", ncols=2, frameon=False)

    # Work is set against δ = 0, because that is what the paper counts as the pairs of ALL.
    baseline = study.summary.outcome(BASELINE)
    of_all = _percent(baseline.pairs_over_all or 0)
    pairs.set_title(f"Entry-exit pairs searched (at δ = 0, {of_all} of all pairs)", loc="left")
    pairs.set_ylabel("against δ = 0")
    _panel(pairs, outcomes, lambda outcome: outcome.pairs_over_delta_0)

    settled.set_title("Nodes settled, which the search time follows", loc="left")
    settled.set_ylabel("against δ = 0")
    _panel(settled, outcomes, lambda outcome: outcome.settled_over_delta_0)

    step = _label_step(outcomes)
    labels = [f"{outcome.delta:g}" for outcome in convpaths[::step]]
    positions = _positions(outcomes)
    settled.set_xticks([*positions[:-1:step], positions[-1]], [*labels, "NEAREST"])
    settled.set_xlabel("δ: a route may take up to 1 + δ times the SCP (steps not to scale)")
    return figure


def _panel(
    axes: "Axes", outcomes: list[Outcome], share_of: Callable[[Outcome], float | None]
) -> None:
    """A line for CONVPATH, and a mark for NEAREST, which is the last of the outcomes."""
    positions, shares = _positions(outcomes), [share_of(outcome) or 0 for outcome in outcomes]
    axes.plot(positions[:-1], shares[:-1], "o-", color=_BLUE, label="CONVPATH", clip_on=False)
    nearest = "NEAREST: the nearest entry and exit"
    axes.plot(positions[-1], shares[-1], "D", color=_ORANGE, label=nearest, clip_on=False)
    axes.axhline(shares[-1], color=_ORANGE, linestyle=":", linewidth=1)
    points = list(zip(positions, shares, strict=True))
    for point in (*points[: -1 : _label_step(outcomes)], points[-1]):
        axes.annotate(
            _percent(point[1]),
            point,
            (0, 7),
            textcoords="offset points",
            horizontalalignment="center",
            fontsize=9,
            color=_GREY,
            bbox={"facecolor": "white", "edgecolor": "none", "alpha": 0.8, "pad": 0.5},
        )
    axes.set_ylim(0, 1.35 * max(shares) or 0.01)  # room for the labels and the legend
    axes.yaxis.set_major_formatter(lambda share, _: f"{100 * share:g}%")
    axes.set_yticks([tick for tick in axes.get_yticks() if tick <= 1.15 * (max(shares) or 0.008)])
    axes.grid(axis="y", alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def _positions(outcomes: list[Outcome]) -> list[float]:
    """Evenly spaced, since the δ of interest run from 0.05 to 9."""
    count = len(outcomes) - 1
    return [*range(count), count - 1 + _NEAREST_GAP * _label_step(outcomes)]


def _label_step(outcomes: list[Outcome]) -> int:
    return math.ceil(len(outcomes) / _MAX_LABELS)


def _percent(share: float) -> str:
    if 0 < share < 0.0001:
        return "<0.01%"
    return f"{share:.0%}" if share >= 0.1 else f"{100 * share:.2g}%"


def _format(path: Path) -> str:
    return path.suffix[1:].lower()
