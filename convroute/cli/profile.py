"""`convroute profile`."""

import click

from convroute.cli.options import common_options
from convroute.cli.terminal import emit


@click.command(short_help="Print a profile, to edit and pass to build.")
@click.argument("name", type=click.Choice(["paper", "drive"], case_sensitive=False))
@common_options
def profile(name: str) -> None:
    """Print a built-in profile as commented TOML: the vehicle, its speeds and its delays.

    \b
    Example:
      convroute profile drive > van.toml
      convroute build region.osm.pbf --profile van.toml
    """
    from convroute.profile.profiles import built_in_text

    emit([built_in_text(name)], None)
