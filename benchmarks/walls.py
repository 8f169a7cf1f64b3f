"""A model and a specification for ifctester: walls that each have ten properties checked against a bound.

Run it with the Python that has ifctester: `python walls.py FOLDER WALLS`.
"""

import sys
from pathlib import Path

import ifcopenshell
import ifcopenshell.guid
from ifctester import ids

PROPERTIES = 10


def write(folder: Path, walls: int) -> None:
    model = ifcopenshell.file(schema="IFC4")
    model.createIfcProject(ifcopenshell.guid.new(), None, "Walls")
    for number in range(walls):
        wall = model.createIfcWall(ifcopenshell.guid.new(), None, f"Wall {number}")
        values = [
            model.createIfcPropertySingleValue(f"P{index}", None, model.createIfcReal(float((number + index) % 500)))
            for index in range(PROPERTIES)
        ]
        properties = model.createIfcPropertySet(ifcopenshell.guid.new(), None, "Limits", None, values)
        model.createIfcRelDefinesByProperties(ifcopenshell.guid.new(), None, None, None, [wall], properties)
    model.write(str(folder / "walls.ifc"))

    specification = ids.Specification(name="Limits", ifcVersion=["IFC4"])
    specification.applicability.append(ids.Entity(name="IFCWALL"))
    for index in range(PROPERTIES):
        bound = ids.Restriction(options={"maxInclusive": 498}, base="double")
        specification.requirements.append(
            ids.Property(propertySet="Limits", baseName=f"P{index}", value=bound, dataType="IFCREAL")
        )
    document = ids.Ids(title="Limits")
    document.specifications.append(specification)
    document.to_xml(str(folder / "walls.ids"))


if __name__ == "__main__":
    write(Path(sys.argv[1]), int(sys.argv[2]))
