"""Coordinate systems: grids become degrees on WGS 84, and are never taken for them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from operator import attrgetter

import numpy as np
import pyproj
from pyproj.exceptions import ProjError
from pyproj.network import is_network_enabled, set_network_enabled  # type: ignore[attr-defined]

from layouts.origin import Place
from layouts.problems import Problem, unusable
from layouts.reading import Feature, Reading
from layouts.schema import COUNTRIES
from layouts.words import listed, plain

_WGS_84 = 4326
_EPSG = re.compile(r"(?:.*epsg(?:.*[:/ ])?)?(\d{4,6})", re.IGNORECASE)
# What lies between the parts of a compound CRS: as a URN, as an address, or as `EPSG:27700+5701`.
_COMPOUND = re.compile(r",crs:|[?&]\d=|(?<=\d)\s*\+\s*")
# Within this many degrees of 0, 0, a degree is as long one way as the other, to 1 %.
_NEAR_THE_ORIGIN = 3.0
# How far outside a grid's own area a point may lie, in degrees. A line may run on into the next zone.
_MARGIN = 4.0


def in_degrees(
    features: list[Feature], member: object, option: str | None, whole: Place, reading: Reading
) -> list[Feature]:
    """`member` is the file's `crs`, and `option` is what the user gave."""
    points = np.array([point for each in features for part in each.parts for point in part]).reshape(-1, 2)
    like_degrees = (np.abs(points) <= (180, 90)).all(axis=1)
    stated = _system(_member_name(member), whole) if member else None
    given = _system(option, whole) if option else None
    if stated and given and stated.is_projected and stated != given:
        raise unusable(whole, f"The file says that it is in {stated.name}, but --crs says {given.name}. Drop one.")
    crs = given or stated
    if crs and crs.is_projected and len(points) and like_degrees.all():
        if stated and stated.is_projected:
            raise unusable(whole, f"Its crs is {crs.name}, but its coordinates look like degrees. Correct its crs.")
        reading.notes.append(Problem(whole, f"Its coordinates are degrees, so --crs ({crs.name}) was not applied."))
        crs = stated
    if not (crs and crs.is_projected) and not like_degrees.all():
        place, (x, y) = _first_outside(features, like_degrees), points[~like_degrees][0]
        swapped = abs(x) <= 90 and abs(y) <= 180
        advice = "Put longitude first." if swapped else f"If they are on a grid, name its CRS. {_advice()}"
        raise unusable(
            place, f"The coordinates {x:.10g}, {y:.10g} are not a longitude and latitude in degrees. {advice}"
        )
    if not (crs and crs.is_projected):
        _check_order(features)
    if crs is None or crs.to_epsg() == _WGS_84 or not len(points):
        return features
    return _transformed(features, points, crs, whole)


def _advice() -> str:
    examples = (f"--crs {country.example_grid}" for country in COUNTRIES.values() if country.example_grid)
    return f"Give an EPSG code, as in {listed(examples, 'or')}."


def _check_order(features: list[Feature]) -> None:
    """Read as they stand, coordinates with latitude first would stretch or shrink each distance."""
    for country in (each for each in COUNTRIES.values() if each.if_latitude_first):
        for feature in filter(attrgetter("parts"), features):
            if all(country.holds(y, x) for part in feature.parts for x, y in part):
                x, y = feature.parts[0][0]
                where = f"The coordinates {x:.10g}, {y:.10g} are {country.if_latitude_first}."
                raise unusable(feature.place, f"{where} Put longitude first.")


def note_order(features: list[Feature], whole: Place, reading: Reading) -> None:
    """In most places either order is possible. A note says where the map was taken to be."""
    lon, lat = next((part[0] for each in features for part in each.parts), (0, 0))
    if abs(lon) > 90 or any(country.holds(lon, lat) for country in COUNTRIES.values()):
        return
    if max(abs(lon), abs(lat)) > _NEAR_THE_ORIGIN:
        where = f"{abs(lat):.2f}°{'NS'[lat < 0]} {abs(lon):.2f}°{'EW'[lon < 0]}"
        cure = "If it is elsewhere, put longitude first. If it is there, --crs WGS84 takes this note away."
        reading.notes.append(Problem(whole, f"Its coordinates put the map at {where}. {cure}"))


@contextmanager
def _offline() -> Iterator[None]:
    """PROJ may otherwise download a datum's grid. The setting belongs to the calling program, so it is put back."""
    was_enabled = is_network_enabled()
    set_network_enabled(False)
    try:
        yield
    finally:
        set_network_enabled(was_enabled)


def _transformed(features: list[Feature], points: np.ndarray, crs: pyproj.CRS, whole: Place) -> list[Feature]:
    try:
        with _offline():
            transformer = pyproj.Transformer.from_crs(crs, _WGS_84, always_xy=True)
            lons, lats = transformer.transform(points[:, 0], points[:, 1])
    except ProjError:
        raise unusable(whole, f"{crs.name} cannot be turned into longitude and latitude. {_advice()}") from None
    west, south, east, north = crs.area_of_use.bounds if crs.area_of_use else (-180, -90, 180, 90)
    inside = np.isfinite(lons) & (lats >= south - _MARGIN) & (lats <= north + _MARGIN)
    if west < east:
        inside &= (lons >= west - _MARGIN) & (lons <= east + _MARGIN)
    if not inside.all():
        raise unusable(_first_outside(features, inside), f"It lies outside the area of {crs.name}. Check the CRS.")
    moved = zip(lons.tolist(), lats.tolist(), strict=True)
    return [each._replace(parts=[[next(moved) for _ in part] for part in each.parts]) for each in features]


def _first_outside(features: list[Feature], inside: np.ndarray) -> Place:
    ends = np.cumsum([sum(map(len, each.parts)) for each in features])
    return features[int(np.searchsorted(ends, np.argmin(inside), side="right"))].place


def _member_name(member: object) -> str:
    properties = member.get("properties") if isinstance(member, dict) else None
    name = properties.get("name", properties.get("code")) if isinstance(properties, dict) else member
    return str(name) if isinstance(name, str | int) else "(no name)"


def _system(name: str, whole: Place) -> pyproj.CRS:
    """Of a compound CRS, the part that is not for heights."""
    name = name.strip()[:300]
    found = [crs for part in _COMPOUND.split(name) if (crs := _horizontal_system(part))]
    if len(found) != 1:
        raise unusable(whole, f"{name!r} is not a known CRS. {_advice()}")
    return found[0]


def _horizontal_system(name: str) -> pyproj.CRS | None:
    """Only codes reach PROJ, whose own strings can name files."""
    named = {"wgs84": _WGS_84} | {word: code for each in COUNTRIES.values() for word, code in each.grids.items()}
    code = _WGS_84 if plain(name).endswith(("crs84", "crs84h")) else named.get(plain(name))
    if epsg := _EPSG.fullmatch(name):
        code = int(epsg[1])
    try:
        crs = pyproj.CRS.from_epsg(code).to_2d() if code else None
    except ProjError:
        return None
    return crs if crs and (crs.is_projected or crs.is_geographic) else None
