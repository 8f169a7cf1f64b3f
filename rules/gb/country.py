"""Great Britain, as lcx is told of it."""

from layouts.country import Country, Need
from layouts.model.facts.junctions import JunctionAssetFacts, JunctionConnectionFacts
from layouts.model.facts.operation import OperationAssetFacts, OperationCrossingFacts
from layouts.model.facts.spacing import SpacingAssetFacts, SpacingTrackFacts
from layouts.model.kinds import CORE_KINDS, Kind
from layouts.units import Q
from layouts.values.crossing_types import family
from rules.common.columns import SharedCrossingColumns
from rules.gb import types
from rules.gb.columns import LIMITS, GbAssetColumns, GbCrossingColumns, GbTrackColumns
from rules.gb.jobs import JOBS
from rules.gb.types import AUTOMATIC, CONTROLLED, GB_TYPES, LOCALLY_MONITORED, TRAIN_CREW, USER_WORKED

# RIS-0792-CCS G 2.5.1.3.
WRONG_DIRECTION_SPEED = Q("50 mph")

_OPEN = family("OC")
_CLOSED = CONTROLLED | TRAIN_CREW | family("AFBCL UWC")
_PATHS = family("BW FP STAFF")

GB = Country(
    code="GB",
    default=True,
    types=types.TYPES,
    kinds=[*CORE_KINDS, types.LIGHT_UNIT, types.TPWS],
    # Each reach is ours, and generous beside where the asset can stand.
    needs=[
        Need(Kind.STRIKE_IN, AUTOMATIC, Q("5000 m"), with_lights=USER_WORKED),
        Need(Kind.SPEED_BOARD, LOCALLY_MONITORED | _OPEN, Q("2000 m")),
        Need(Kind.SPEED_WHISTLE_BOARD, _OPEN, Q("2000 m")),
        Need(Kind.WHISTLE_BOARD, USER_WORKED | _OPEN, Q("2000 m")),
        Need(Kind.WARNING_BOARD, LOCALLY_MONITORED | TRAIN_CREW | _OPEN, Q("5000 m")),
        Need(Kind.WRONG_DIRECTION_BOARD, AUTOMATIC, Q("5000 m"), with_lights=USER_WORKED),
        Need(Kind.STOP_BOARD, AUTOMATIC | CONTROLLED | TRAIN_CREW | _OPEN, with_lights=USER_WORKED),
        Need(Kind.DCI, LOCALLY_MONITORED | TRAIN_CREW),
        Need(Kind.BU, family("TMOB ABCL AFBCL AOCL+B"), Q("2000 m")),
        Need(Kind.CONTROL_UNIT, AUTOMATIC | CONTROLLED | TRAIN_CREW),
        Need(Kind.PLUNGER, AUTOMATIC | TRAIN_CREW, with_lights=USER_WORKED),
        Need(Kind.DISTANT, TRAIN_CREW | family("MCG")),
        Need(Kind.DISTANT_BOARD, TRAIN_CREW | family("MCG")),
    ],
    columns=[
        *(GbCrossingColumns, GbAssetColumns, GbTrackColumns, SharedCrossingColumns),
        *(OperationCrossingFacts, OperationAssetFacts),
        *(SpacingAssetFacts, SpacingTrackFacts, JunctionAssetFacts, JunctionConnectionFacts),
    ],
    limits=LIMITS,
    wrong_direction_speed=WRONG_DIRECTION_SPEED,
    paths=_PATHS,
    open_to_animals=family("UWC BW"),
    staff_only=family("STAFF"),
    crew_worked=TRAIN_CREW,
    two_way=AUTOMATIC,
    register_words=types.register_words(),
    # Each set is generous. Mappers differ on whether a gate is a barrier, and on what four half barriers are called.
    barrier_tags={
        "no": family("MCG TMOG UWC AOCL OC"),
        "half": family("AHBC ABCL AOCL+B TMOB UWC"),
        "double_half": _CLOSED,
        "full": _CLOSED,
        "yes": GB_TYPES - _PATHS - family("AOCL OC"),
    },
    bounds=(-11, 49, 2, 61),
    if_latitude_first="in the Indian Ocean, but in the British Isles if swapped",
    grids=dict.fromkeys(("bng", "britishnationalgrid", "osgb", "osgb36"), 27700),
    example_grid="EPSG:27700 (British National Grid)",
    positions="miles.chains",
    speeds="mph",
    jobs=JOBS,
    example={
        "Project": """
            name,default_gradient
            Mill Lane,level""",
        "Tracks": """
            id,start,end,direction,name
            DM,10m 0ch,16m 0ch,increasing,Down Main""",
        "Speeds": """
            track,from,to,speed
            DM,10m 0ch,16m 0ch,60 mph""",
        "Crossings": """
            id,name,type,tracks,position,road_width,tone_low,tone_high,tone_repeat,road_lit,grid_reference
            LC1,Mill Lane,AHBC,DM,14m 0ch,8 m,800 Hz,1000 Hz,0.5 s,no,TF 123 456""",
        "Assets": """
            id,kind,track,position,direction,serves,speed,aspects,side
            S1,main,DM,12m 0ch,increasing,,,3,
            SI1,strike_in,DM,13m 35ch,increasing,LC1,,,
            T1,telephone,,,,LC1,,,Up
            T2,telephone,,,,LC1,,,Down""",
    },
)
