"""UTM coordinates, such as `32T 539500 5221000`, and MGRS, such as `32TNT3950021000`."""

import re
import warnings

from convroute.errors import UsageError
from convroute.places.readings import Pair, Reading, middle_of_square

_BANDS = "CDEFGHJKLMNPQRSTUVWX"  # from 80°S northwards, 8° each but for X, which has 12°
_BAND_SLACK_DEGREES = 0.5  # paper maps carry a band on a little past its edge
_MGRS_DIGITS = 5  # of an easting or a northing to the metre

_ZONE = r"(?P<zone>0?[1-9]|[1-5]\d|60) ?"
_UTM_ZONE = rf"(?:UTM:? ?)?(?:ZONE ?)?{_ZONE}(?P<band>NORTH|SOUTH|[{_BANDS}])"
_UTM_METRES = (
    r"(?:E:? ?)?(?P<east>0?\d{6}(?:[.,]\d{1,4})?)(?: ?M)?(?: ?E)?[ ,;/]+"
    r"(?:N:? ?)?(?P<north>\d{1,8}(?:[.,]\d{1,4})?)(?: ?M)?(?: ?N)?"
)
# Left as text, since most texts are turned away before any need be compiled.
_UTM_FORMS = (f"{_UTM_ZONE}[ ,;:]*{_UTM_METRES}", f"{_UTM_METRES}[ ,;]+{_UTM_ZONE}")
_MGRS = re.compile(
    rf"(?:MGRS:? ?|USNG:? ?)?(?P<square>{_ZONE}[{_BANDS}] ?[A-Z]{{2}}) ?(\d{{1,10}})(?: (\d+))?",
    re.ASCII,
)


def parse_grid_reference(capitals: str) -> Reading | None:
    """Return the reading of a UTM or MGRS reference, and None for any other text."""
    if match := _MGRS.fullmatch(capitals):
        return _mgrs(match)
    if re.search(r"\d{6}", capitals):
        for form in _UTM_FORMS:
            if match := re.fullmatch(form, capitals, re.ASCII):
                return _utm(match)
    return None


def _utm(match: re.Match[str]) -> Reading:
    zone, band = int(match["zone"]), match["band"]
    east_m, north_m = (float(match[axis].replace(",", ".")) for axis in ("east", "north"))
    is_south = band == "SOUTH" or band < "N"
    point = _from_utm(zone, is_south, east_m, north_m)
    # N and S are bands, but are also written for the hemispheres. Both readings of N are north.
    if band == "S" and _is_in_band(point[0], band):
        warning = (
            f"{zone}S is taken for band S, which is north of the equator. "
            f"Write `{zone} north` or `{zone} south` to say which is meant."
        )
        return Reading(point, warnings=(warning,))
    if band == "S":
        return Reading(_from_utm(zone, True, east_m, north_m))
    if band in ("N", "NORTH", "SOUTH") or _is_in_band(point[0], band):
        return Reading(point)
    raise UsageError(
        f"The northing {north_m:.0f} is not in the UTM band {band}. "
        "Check the letter, and give the easting before the northing."
    )


def _from_utm(zone: int, is_south: bool, east_m: float, north_m: float) -> Pair:
    from convroute.places.projection import load_projection

    if north_m > 10_000_000:
        raise UsageError(f"The UTM northing {north_m:.0f} is past the pole. Check its digits.")
    code = (32700 if is_south else 32600) + zone
    return load_projection(f"EPSG:{code}").to_lat_lon(east_m, north_m)


def _is_in_band(lat: float, band: str) -> bool:
    south = 8 * _BANDS.index(band) - 80
    north = south + (12 if band == "X" else 8)
    return south - _BAND_SLACK_DEGREES <= lat <= north + _BAND_SLACK_DEGREES


def _mgrs(match: re.Match[str]) -> Reading | None:
    *_, first, second = match.groups("")
    digits, square = first + second, match["square"]
    count = len(digits) // 2
    is_even = len(first) == len(second) if second else len(digits) % 2 == 0
    # With spaces, "12 E St 9490" is an address unless it has more digits than a postcode.
    if " " in square and (count < 3 or not is_even) and not match[0].startswith(("MGRS", "USNG")):
        return None
    if not is_even or count > _MGRS_DIGITS:
        raise UsageError(
            f"{match[0]} is not an MGRS reference. Give 1 to 5 digits of easting, "
            "and as many of northing."
        )
    from mgrs import MGRS
    from mgrs.core import MGRSError

    east, north = (f"{half}5000"[:_MGRS_DIGITS] for half in (digits[:count], digits[count:]))
    try:
        with warnings.catch_warnings(action="ignore"):  # of a wrong band, which is checked below
            lat, lon = MGRS().toLatLon(square.replace(" ", "").zfill(5) + east + north)
        is_real = _is_in_band(lat, square.replace(" ", "")[-3])
    except MGRSError:
        is_real = False
    if not is_real:
        raise UsageError(f"MGRS has no square {square}. Check its zone and its letters.")
    return middle_of_square((lat, lon), 10 ** (_MGRS_DIGITS - count), match[0])
