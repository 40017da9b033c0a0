"""X,Y in the system named by `--crs`, turned into WGS84 degrees."""

from functools import lru_cache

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
        self._name = system.name
        self.is_in_degrees: bool = system.is_geographic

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
