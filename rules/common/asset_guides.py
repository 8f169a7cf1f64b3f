"""How the design aid adds the assets that several standards ask for."""

from compliance.engine.asset_guides import AssetGuide
from layouts.model.kinds import CAUTIONS, REPEATERS, Kind
from layouts.units import Q, show

AWS_DISTANCE = Q("180 m")

STRIKE_IN = AssetGuide(Kind.STRIKE_IN, order=50)

BRITISH_ASSETS = (
    AssetGuide(Kind.DCI, order=10, centred=True, accompanies={Kind.STOP_BOARD}),
    AssetGuide(Kind.SPEED_BOARD, order=20, speed="crossing"),
    AssetGuide(Kind.SPEED_WHISTLE_BOARD, order=30, speed="crossing"),
    AssetGuide(Kind.MINI_SPEED_BOARD, order=40, centred=True, repeats=Kind.SPEED_BOARD, accompanies={Kind.MAIN}),
    STRIKE_IN,
    AssetGuide(Kind.WRONG_DIRECTION_BOARD, order=60, speed="highest", accompanies={Kind.STRIKE_IN}),
    AssetGuide(Kind.WARNING_BOARD, order=70),
    AssetGuide(Kind.WHISTLE_BOARD, order=75, mitigates=True),
    AssetGuide(
        Kind.AWS,
        order=80,
        setback=AWS_DISTANCE,
        accompanies={Kind.MAIN, Kind.WARNING_BOARD, *CAUTIONS},
        names_served=False,
        note=f"No clause that lcx holds sets its distance: {show(AWS_DISTANCE)} is our assumption.",
    ),
    *(AssetGuide(kind, accompanies={Kind.MAIN, *CAUTIONS}) for kind in sorted(REPEATERS)),
)
