"""railML 2 and 3 infrastructure. Positions are metres along each track, and speeds km/h."""

from pathlib import Path

from layouts.origin import Place
from layouts.problems import unusable
from layouts.readers.railml.document import Document
from layouts.readers.railml.parsing import parse
from layouts.readers.railml.version2 import Version2
from layouts.readers.railml.version3 import Version3
from layouts.reading import Options, Reading


def read(path: Path, options: Options, reading: Reading) -> None:
    whole = Place(path.name, str(path))
    document = Document(parse(reading.take(path), whole), whole, reading)
    if document.root.find(".//netElement") is not None:
        Version3(document).read()
    elif document.root.find(".//track/trackTopology") is not None:
        Version2(document).read()
    else:
        raise unusable(whole, "It is not railML 2 or 3 infrastructure: it has no tracks with a topology.")
    document.finish()
