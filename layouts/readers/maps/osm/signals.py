"""What a node tagged `railway=signal` carries. One post may hold several signals and signs, each under its own key."""

import re
from typing import NamedTuple

from layouts.model import Kind
from layouts.readers.maps.osm.tags import is_out_of_use, tag
from layouts.reading import Feature
from layouts.schema import COUNTRIES

_PREFIX = "railway:signal:"
# The first that a post has takes the post's own id.
_CATEGORIES = (
    *("main", "combined", "distant", "main_repeated", "shunting", "minor"),
    *("stop", "crossing", "whistle", "whistle_board"),
)
# Keys that describe the post, and are no signal on it.
_DETAILS = {"direction", "position", "operator", "form", "type", "catenary_mast", "regime", "height", "ruleset"}
# Mappers file these under main, minor and repeating signals, but they neither stop a train nor repeat a caution.
_INDICATORS = {"spad", "overrun", "off", "ra", "away", "cd", "indicator"}
# Elsewhere, and with other words, `stop` is a platform's stopping mark, which not every train stops at.
_STOP_BOARD_WORDS = {"nr", "stop", "board", "sign", "main"}


class Mounted(NamedTuple):
    """One signal or sign on a post."""

    kind: Kind
    aspects: int | None = None


def on_post(post: Feature) -> tuple[list[Mounted], list[str]]:
    """What lcx reads of it, and the categories that it does not."""
    keys = (key.removeprefix(_PREFIX) for key in post.properties if key.startswith(_PREFIX))
    categories = {key for key in keys if ":" not in key and key not in _DETAILS and _is_in_use(post, key)}
    found: dict[Kind, Mounted] = {}
    for category in _CATEGORIES:
        if category in categories and (kind := _kind(post, category)):
            categories.remove(category)
            aspects = _aspects(tag(post, f"{_PREFIX}{category}:states")) if kind is Kind.MAIN else None
            found.setdefault(kind, Mounted(kind, aspects))
    if main := found.get(Kind.MAIN):
        # A subsidiary signal is part of its main signal, and so is the caution of one that can show yellow.
        found.pop(Kind.SHUNT, None)
        if main.aspects in (3, 4):
            found.pop(Kind.DISTANT, None)
    return list(found.values()), sorted(categories)


def _is_in_use(post: Feature, category: str) -> bool:
    key = _PREFIX + category
    is_off = is_out_of_use(post) or tag(post, f"{key}:deactivated") == "yes"
    return tag(post, key).lower() not in ("", "no") and not is_off


def _kind(post: Feature, category: str) -> Kind | None:
    key = _PREFIX + category
    words = set(re.findall("[a-z]+", tag(post, key).lower()))
    form = tag(post, f"{key}:form") or tag(post, f"{_PREFIX}form")
    is_board = form == "sign" if form else "board" in words
    codes = {code.lower() for code in COUNTRIES}
    is_stop_board = "stop" in words and bool(words & codes) and words - codes <= _STOP_BOARD_WORDS
    if category in ("whistle", "whistle_board"):
        return Kind.WHISTLE_BOARD
    if category == "crossing":
        return None if is_board else Kind.DCI
    if category == "stop":
        return Kind.STOP_BOARD if is_stop_board else None
    if "banner" in words:
        return Kind.BANNER
    if words & _INDICATORS:
        return None
    if category == "main_repeated" or tag(post, f"{key}:repeated") == "yes":
        return Kind.BANNER
    if category == "distant":
        return Kind.DISTANT_BOARD if is_board else Kind.DISTANT
    if category in ("main", "combined"):
        return Kind.STOP_BOARD if is_board else Kind.MAIN
    if "limit" in words:
        return Kind.LIMIT_OF_SHUNT
    if is_board:
        return Kind.STOP_BOARD if is_stop_board else None
    return Kind.SHUNT


def _aspects(states: str) -> int | None:
    shown = {state.strip().rpartition(":")[2] for state in states.lower().split(";")}
    if not {"red", "green"} <= shown:
        return None
    return 4 if "double_yellow" in shown else 3 if "yellow" in shown else 2 if len(shown) == 2 else None
