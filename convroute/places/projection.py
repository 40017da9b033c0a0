"""X,Y in the system named by `--crs` or declared by a file, turned into WGS84 degrees."""

from functools import cached_property, lru_cache
from typing import Any

from pyproj import CRS, Transformer
from pyproj.exceptions import ProjError

from convroute.errors import UsageError


class Projection:
    """A coordinate system. X is the easting or longitude, whatever order the system declares."""

    def __init__(self, crs: str) -> None:
        try:
            system = CRS.from_user_input(crs)
            if not (system.is_projected or system.is_geographic) or _is_loose_match(crs, system):
                raise ValueError(crs)
            self._transformer = Transformer.from_crs(system, "EPSG:4326", always_xy=True)
        except (ProjError, ValueError):
            raise UsageError(
                f"{crs[:60]!r} is not a known coordinate system for maps. "
                "Give --crs its code, such as EPSG:3763."
            ) from None
        self._system = system
        self._name = system.name
        self.is_in_degrees: bool = system.is_geographic
        self.warning = (
            f"PROJ has only a ballpark transformation from {self._name[:60]} to WGS84 here, so "
            "positions may be hundreds of metres off. Convert them with your survey's own tool."
        )

    @cached_property
    def _surveyed(self) -> Transformer | None:
        try:
            return Transformer.from_crs(
                self._system, "EPSG:4326", always_xy=True, allow_ballpark=False
            )
        except ProjError:
            return None

    def is_ballpark(self, x: Any, y: Any) -> bool:
        """Tell whether PROJ ignores the shift of datum at a point, or at any in two lists.

        PROJ picks an operation point by point, and falls back to a ballpark one outside the
        areas of all the others. That shows as a result that changes when it is forbidden.
        """
        surveyed = self._surveyed
        return surveyed is None or surveyed.transform(x, y) != self._transformer.transform(x, y)

    def to_lons_lats(self, xs: list[float], ys: list[float]) -> tuple[list[float], list[float]]:
        """Convert many points at once. One that the system does not have becomes infinite."""
        lons, lats = self._transformer.transform(xs, ys)
        return lons, lats

    def to_lat_lon(self, x: float, y: float) -> tuple[float, float]:
        """Return (lat, lon), or raise UsageError if the system has no such point."""
        lon, lat = self._transformer.transform(x, y)
        if -90 <= lat <= 90 and -180 <= lon <= 180:
            return lat, lon
        raise UsageError(
            f"{x:.10g},{y:.10g} is not a point in {self._name}. "
            "Check --crs, and give X (east) before Y (north)."
        )


@lru_cache(maxsize=16)
def load_projection(crs: str) -> Projection:
    """Return the system that `crs` names; looking one up takes milliseconds."""
    return Projection(crs)


def _is_loose_match(crs: str, system: CRS) -> bool:
    """Tell whether PROJ merely found `crs` inside some name, as it finds "foo" in Amersfoort."""
    if crs.strip().isdigit() or any(sign in crs for sign in ":=[{"):
        return False
    return crs.replace(" ", "").lower() != system.name.replace(" ", "").lower()
