"""Matches as text: one trace in full, or a line for each of many, and a summary."""

from collections.abc import Iterator
from typing import Any

import click

from convroute.cli.route_text import outline_lines, step_lines
from convroute.output.match_words import fit, part_title, route_figures
from convroute.output.outline import headline, statistics
from convroute.output.text import counted, distance, duration, harmless, ratio
from convroute.routing.trace_batch import Matched

_ROW = "{:<12} {:>4} {:>7} {:>11} {:>9} {:>7} {:>6} {:>7} {:>10}  {}"
TABLE_HEAD = _ROW.format(
    "trace", "part", "fixes", "took", "length", "entries", "β/CP", "CP/SCP", "confidence", ""
).rstrip()
_SPLITS = {
    "pause": "after a pause",
    "jump": "after a jump",
    "off_road": "after leaving the roads",
    "no_route": "no route from the part before",
}
_GROUPS = {
    "all": "all in one piece",
    "direct": "direct, without holes",
    "fastest_routes": "  their fastest routes",
    "fastest_enters_again": "  where that enters again",
}


def full_lines(matched: Matched, steps: bool) -> Iterator[str]:
    for number, part in enumerate(matched.match.parts if matched.match else [], 1):
        yield from [""] * (number > 1)
        title = f"{part_title(matched, number)}: {distance(part.distance_m)}, {headline(part)}"
        yield click.style(harmless(title), bold=True)
        yield fit(part)
        yield ""
        yield from outline_lines(part)
        if steps:
            yield from step_lines(part)
        yield ""
        for name, value, meaning in statistics(part):
            yield f"  {name:7}{value:>9}  {click.style(meaning, dim=True)}"
        if best := part.best_convenient():
            yield ""
            yield f"At the graph's speeds:     {route_figures(part)}"
            yield f"The best convenient route: {route_figures(best)}"


def table_lines(matched: Matched) -> Iterator[str]:
    name = harmless(" ".join(matched.id.split()))
    if matched.match is None:
        yield click.style(harmless(f"{name:<12} {matched.error}"), fg="red")
        return
    for number, part in enumerate(matched.match.parts, 1):
        remarks = [_SPLITS[part.split]] if part.split else []
        remarks += [f"{distance(part.off_map_m)} off the map"] if part.holes else []
        yield _ROW.format(
            name,
            number,
            f"{part.fix_count:,}",
            "-" if part.elapsed_s is None else duration(part.elapsed_s),
            distance(part.distance_m),
            part.entries,
            ratio(part.beta_over_cp),
            ratio(part.cp_over_scp),
            f"{part.confidence:.2f}",
            ", ".join(remarks),
        ).rstrip()


def summary_lines(record: dict[str, Any]) -> Iterator[str]:
    """`record` is from `experiment.premise`."""
    count, whole = record["traces"], record["in_one_piece"]
    yield (
        f"{counted(count, 'trace')}: {whole:,} in one piece ({whole / count:.1%}), "
        f"{count - whole - record['failed']:,} split, {record['failed']:,} failed. "
        f"{record['with_holes']:,} in one piece cross a hole in the map."
    )
    yield ""
    head = (
        f"{'Entries':26}{'none':>8}{'once':>8}{'twice':>8}{'more':>8}   once, of those that enter"
    )
    yield click.style(head, bold=True)
    for key, title in _GROUPS.items():
        counts = record[key]
        entering = sum(counts.values()) - counts["none"]
        share = f"{counts['once'] / entering:.1%}" if entering else "-"
        yield f"{title:26}{''.join(f'{each:8,}' for each in counts.values())}   {share}"
    savings = record["savings"]
    if savings["median_s"] is not None:
        yield ""
        yield (
            f"Of {counted(savings['trips'], 'direct trip')} with more than one entry, "
            f"{savings['faster']:,} beat the best convenient route at the graph's speeds."
        )
        verb = "saved" if savings["median_s"] >= 0 else "lost"
        yield f"The median one {verb} {duration(abs(savings['median_s']))}." + (
            f" Those that beat it saved a median of {duration(savings['median_of_faster_s'])}, "
            f"and at most {duration(savings['most_s'])}."
            if savings["faster"]
            else ""
        )
