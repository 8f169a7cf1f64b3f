"""Maps: lcx's own GeoJSON, and OpenStreetMap's railways as GeoJSON or Overpass JSON.

Reading leaves each drawn row holding its shape. `layouts.combining` measures it once every file has been joined by id,
because a workbook may say what a point is, which track it is on, or where a line's mileage starts.
"""

from pathlib import Path

from layouts.origin import Place
from layouts.reading import Options, Reading


def read(path: Path, options: Options, reading: Reading) -> None:
    # Imported here so that `shapes` can be used without loading shapely or pyproj.
    from layouts.readers.mapping import own_names
    from layouts.readers.maps import drawn, geojson, osm
    from layouts.readers.maps.osm import overpass

    whole = Place(path.name, str(path))
    document = geojson.parse(reading.take(path), whole, reading.notes)
    if "features" in document:
        features = geojson.features(document, options.crs, whole, reading)
    else:
        features = overpass.features(document, whole, reading)
    if "features" not in document or osm.is_tagged(features):
        features = osm.read(features, whole, reading)
    drawn.read(features, own_names(options.mapping, reading), reading)
    reading.implied["positions"] = "m"
