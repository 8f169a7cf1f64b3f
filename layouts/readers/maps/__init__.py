"""Maps: lcx's own GeoJSON, and OpenStreetMap's railways as GeoJSON, Overpass JSON, XML or PBF.

Reading leaves each drawn row holding its shape. `layouts.combining` measures it once every file has been joined by id,
because a workbook may say what a point is, which track it is on, or where a line's mileage starts. OpenStreetMap's
features wait in the reading for `osm.railway`, because its lines may be in one file and its points in another.
"""

from pathlib import Path

from layouts.origin import Place
from layouts.reading import Options, Reading


def read(path: Path, options: Options, reading: Reading) -> None:
    # Imported here so that `shapes` can be used without loading shapely or pyproj.
    from layouts.readers.mapping import own_names
    from layouts.readers.maps import drawn, geojson
    from layouts.readers.maps.json_stream import JsonMap
    from layouts.readers.maps.osm import overpass, selection

    whole = Place(path.name, str(path))
    document = JsonMap(reading.take(path), whole, reading.notes)
    next(document.items(), None)
    own = []
    if document.list_name == "elements":
        reading.osm_features = overpass.features(document, whole, reading)
    elif b"railway" in document.data and selection.is_tagged(geojson.outlines(document)):
        features = geojson.features(document, options.crs, whole, reading, selection.is_wanted)
        own = [each for each in features if selection.is_own(each)]
        reading.osm_features = [each for each in features if not selection.is_own(each)]
    else:
        own = geojson.features(document, options.crs, whole, reading)
    drawn.read(own, own_names(options.mapping, reading), reading)
    reading.implied["positions"] = "m"
