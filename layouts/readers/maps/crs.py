"""Coordinate systems: grids become degrees on WGS 84, and are never taken for them."""

from __future__ import annotations

import re
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
import pyproj
from pyproj.exceptions import ProjError
from pyproj.network import is_network_enabled, set_network_enabled  # type: ignore[attr-defined]

from layouts.origin import Place
from layouts.problems import Problem, unusable
from layouts.readers.maps.shapes import Feature
from layouts.reading import Reading
from layouts.words import plain

_WGS_84 = 4326
_NAMES = {"bng": 27700, "britishnationalgrid": 27700, "osgb": 27700, "osgb36": 27700, "wgs84": _WGS_84}
_EPSG = re.compile(r"(?:.*epsg(?:.*[:/ ])?)?(\d{4,6})", re.IGNORECASE)
# What lies between the parts of a compound CRS: as a URN, as an address, or as `EPSG:27700+5701`.
_COMPOUND = re.compile(r",crs:|[?&]\d=|(?<=\d)\s*\+\s*")
# Great Britain and Ireland: west, south, east and north. With latitude first, they lie in the Indian Ocean.
_BRITISH_ISLES = (-11, 49, 2, 61)
# Within this many degrees of 0, 0, a degree is as long one way as the other, to 1 %.
_NEAR_THE_ORIGIN = 3.0
# The EPSG code of each Map Grid of Australia zone is the zone's number added to this.
_MGA = {"94": 28300, "2020": 7800}
_MGA_ZONE = re.compile(r"(?:gda|mga)(94|2020)(?:mga)?(?:zone|z)?(49|5[0-6])")
_ADVICE = "Give an EPSG code, as in --crs EPSG:27700 (British National Grid) or --crs EPSG:7856 (MGA2020 zone 56)."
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
        advice = "Put longitude first." if swapped else f"If they are on a grid, name its CRS. {_ADVICE}"
        raise unusable(
            place, f"The coordinates {x:.10g}, {y:.10g} are not a longitude and latitude in degrees. {advice}"
        )
    if not (crs and crs.is_projected):
        _check_order(features, points)
    if crs is None or crs.to_epsg() == _WGS_84 or not len(points):
        return features
    return _transformed(features, points, crs, whole)


def _check_order(features: list[Feature], points: np.ndarray) -> None:
    """Read as they stand, such coordinates would stretch each distance from east to west by two thirds."""
    west, south, east, north = _BRITISH_ISLES
    swapped = np.all((points >= (south, west)) & (points <= (north, east)), axis=1)
    for feature in features if swapped.any() else ():
        own = [point for part in feature.parts for point in part]
        if own and all(south <= x <= north and west <= y <= east for x, y in own):
            where = f"The coordinates {own[0][0]:.10g}, {own[0][1]:.10g} are in the Indian Ocean"
            raise unusable(feature.place, f"{where}, but in the British Isles if swapped. Put longitude first.")


def note_order(features: list[Feature], whole: Place, reading: Reading) -> None:
    """In most places either order is possible. A note says where the map was taken to be."""
    lon, lat = next((part[0] for each in features for part in each.parts), (0, 0))
    west, south, east, north = _BRITISH_ISLES
    if abs(lon) > 90 or (west <= lon <= east and south <= lat <= north):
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
        raise unusable(whole, f"{crs.name} cannot be turned into longitude and latitude. {_ADVICE}") from None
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
        raise unusable(whole, f"{name!r} is not a known CRS. {_ADVICE}")
    return found[0]


def _horizontal_system(name: str) -> pyproj.CRS | None:
    """Only codes reach PROJ, whose own strings can name files."""
    code = _WGS_84 if plain(name).endswith(("crs84", "crs84h")) else _NAMES.get(plain(name))
    if zone := _MGA_ZONE.fullmatch(plain(name)):
        code = _MGA[zone[1]] + int(zone[2])
    elif epsg := _EPSG.fullmatch(name):
        code = int(epsg[1])
    try:
        crs = pyproj.CRS.from_epsg(code).to_2d() if code else None
    except ProjError:
        return None
    return crs if crs and (crs.is_projected or crs.is_geographic) else None
