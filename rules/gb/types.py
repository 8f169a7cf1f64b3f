"""British types of crossing, the families that clauses speak of, and the kinds of asset that only Britain has."""

from itertools import product

from layouts.model.kinds import asset_kind
from layouts.values.crossing_types import Meaning, crossing_type, family
from layouts.vocabulary import spellings
from layouts.words import plain

_WORDS = {
    "AHBC": "AHB, automatic half barrier, automatic half barriers, automatic half barrier crossing",
    "ABCL": "automatic barrier crossing locally monitored, automatic barrier locally monitored",
    "AOCL": "automatic open crossing locally monitored, automatic open locally monitored",
    "AOCL+B": "automatic open crossing locally monitored with barriers, "
    "automatic open crossing locally monitored plus barriers, AOCL with barriers",
    "AFBCL": "automatic full barrier crossing locally monitored",
    "MCB": "MCB/MB, MB, manually controlled barrier, manually controlled barriers, manned barriers, "
    "manually controlled barrier crossing",
    "MCB-CCTV": "CCTV, manually controlled barrier with CCTV, manually controlled barriers with CCTV",
    "MCB-RC": "RC, MCBR, manually controlled barrier remote, manually controlled barriers remote, "
    "remotely controlled barriers",
    "MCB-OD": "OD, manually controlled barrier with obstacle detection, "
    "manually controlled barriers with obstacle detection",
    "MCG": "MG, MGH, MGW, manned gates, manned full gates, manually controlled gates",
    "TMOB": "train crew barriers, train crew operated barriers, trainman operated barriers",
    "TMOG": "train crew gates, train crew operated gates, trainman operated gates",
    "OC": "OPEN, open crossing",
    "UWC": "user worked, user worked crossing",
    "BW": "bridleway, bridleway crossing",
    "FP": "FPS, FPW, FPG, FPK, FPO, footpath, footpath crossing, foot crossing",
    "STAFF": "staff crossing, barrow, barrow crossing, barrow staff crossing, station barrow crossing",
}
TYPES = [crossing_type(code, words) for code, words in _WORDS.items()]

GB_TYPES = frozenset(TYPES)
REMOTELY_MONITORED = family("AHBC")
LOCALLY_MONITORED = family("ABCL AOCL AOCL+B AFBCL")
AUTOMATIC = LOCALLY_MONITORED | family("AHBC")
CONTROLLED = family("MCB MCB-CCTV MCB-RC MCB-OD MCG")
TRAIN_CREW = family("TMOB TMOG")
# Those whose users decide for themselves when to cross, with or without lights.
USER_WORKED = family("UWC BW FP STAFF")

LIGHT_UNIT = asset_kind("light_unit", lineside=True)
_TPWS_WORDS = "TPWS loop, TPWS loops, TPWS grid, OSS, TSS, TPWS OSS, TPWS TSS, overspeed sensor, train stop sensor"
TPWS = asset_kind("tpws", _TPWS_WORDS, noun="TPWS", measured=False)


def register_words() -> dict[str, Meaning]:
    """Words that leave the type open, and each user worked type with an ending for lights, a telephone or both."""
    lights, telephone = {"lights": "red_green"}, {"telephone": "yes"}
    with_lights = spellings("M, MSL, MWL, with MSL, with miniature stop lights, R/G, with red and green lights")
    with_telephone = spellings("T, with telephone, with telephones")
    endings = dict.fromkeys(with_lights, lights) | dict.fromkeys(with_telephone, telephone)
    for one, other in (*product(with_lights, with_telephone), *product(with_telephone, with_lights)):
        for second in (other, f"and{other.removeprefix('with')}"):
            endings[one + second] = lights | telephone
    endings = {plain(ending): facts for ending, facts in endings.items()}
    known: dict[str, Meaning] = {}
    for each in USER_WORKED:
        types = family(each)
        for word in map(plain, (each, *spellings(each.also_written))):
            known |= {word + ending: (types, facts) for ending, facts in endings.items()}
    crew = spellings("TMO, train crew operated, train crew operated crossing, trainman operated")
    known |= dict.fromkeys(crew, (TRAIN_CREW, {}))
    return known | dict.fromkeys(spellings("R/G, MSL, miniature stop lights"), (family("UWC BW FP"), lights))
