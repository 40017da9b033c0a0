"""What a ferry route's relation says of its member ways."""

from collections.abc import Mapping, Sequence


def ferry_member_tags(
    way_tags: Mapping[str, str], relation_tags: Sequence[Mapping[str, str]]
) -> dict[str, str]:
    """The tags by which a member way is judged: its own."""
    return dict(way_tags)
