"""Australia, as lcx is told of it."""

from itertools import product

from layouts.country import Country, Need
from layouts.model.facts.operation import PredictorFacts
from layouts.model.kinds import STOP_SIGNALS, Kind
from layouts.units import Q
from layouts.values.crossing_types import family
from rules.au.columns import AuCrossingColumns
from rules.au.jobs import JOBS
from rules.au.types import AU_ACTIVE, AU_TYPES, POSITIVE_START, PREDICTOR_SIGN, TYPES
from rules.common.columns import SharedCrossingColumns

_BOOMS = family("BOOMS FOUR-QUADRANT")
# As in `GDA94 / MGA zone 55`. A zone's EPSG code is its number added to that of its datum's series.
_MAP_GRID_ZONES = {
    "".join((*words, str(zone))): series + zone
    for year, series in (("94", 28300), ("2020", 7800))
    for words in product(("gda", "mga"), (year,), ("mga", ""), ("zone", "z", ""))
    for zone in range(49, 57)
}

AU = Country(
    code="AU",
    types=TYPES,
    kinds=[*STOP_SIGNALS, Kind.INSULATED_JOINT, Kind.PLATFORM_END, Kind.STRIKE_OUT, Kind.AXLE_COUNTER, Kind.OTHER],
    # Each reach is ours, and generous beside where the asset can stand.
    needs=[
        *(Need(kind, AU_ACTIVE, Q("5000 m")) for kind in (Kind.STRIKE_IN, PREDICTOR_SIGN, POSITIVE_START)),
        *(Need(kind, AU_ACTIVE) for kind in (Kind.STOP_BOARD, Kind.CONTROL_UNIT, Kind.PLUNGER)),
        Need(Kind.WHISTLE_BOARD, AU_TYPES, Q("2000 m")),
    ],
    columns=[AuCrossingColumns, SharedCrossingColumns, PredictorFacts],
    paths=family("PED-PASSIVE PED-LIGHTS PED-GATES"),
    barrier_tags={
        "no": family("PASSIVE LIGHTS"),
        "half": family("BOOMS"),
        "double_half": _BOOMS,
        "full": _BOOMS,
        "yes": _BOOMS | family("PASSIVE"),
    },
    bounds=(112, -44, 154, -10),
    grids=_MAP_GRID_ZONES,
    example_grid="EPSG:7856 (MGA2020 zone 56)",
    jobs=JOBS,
    example={
        "Project": """
            name,default_gradient
            Quarry Road,level""",
        "Tracks": """
            id,start,end,direction,name
            ML,40 km,50 km,increasing,Main Line""",
        "Speeds": """
            track,from,to,speed
            ML,40 km,50 km,100 km/h""",
        "Crossings": """
            id,name,type,tracks,position,road_width,crossing_length,boom_delay,boom_descent,boom_raise,flash_rate
            LX1,Quarry Road,BOOMS,ML,46 km,9 m,12 m,7 s,11 s,8 s,50""",
        "Assets": """
            id,kind,track,position,direction,serves
            SI1,strike_in,ML,45.2 km,increasing,LX1""",
    },
)
