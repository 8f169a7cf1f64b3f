"""What lies beyond a signal, as far as the next."""

from collections.abc import Container
from math import inf

from compliance.subjects.signals.rear import RUNNING_SIGNALS, post_at
from compliance.subjects.signals.site import SignalSite
from layouts.model import Crossing
from layouts.model.kinds import CAUTIONS, Kind
from layouts.track.path import Path
from layouts.track.search import Found, of_kind, search


def next_ahead(site: SignalSite, kinds: Container[Kind | None], reach: float = inf) -> Found:
    """The first asset of those kinds on each path ahead. One beside the site counts, unless the site is of them too."""
    network, found = site.survey.network, Found([], [])
    strictly = site.asset.kind in kinds
    for spot in filter(network.moves.passes, site.spots):
        hits, ends = search(network, spot, of_kind(kinds), ahead=True, strictly=strictly, reach=reach)
        found.hits.extend(hits)
        found.ends.extend(ends)
    return found


def distant_follows(site: SignalSite) -> bool | None:
    """Whether a distant stands on its post, or before each next stop signal. None if the drawing ends first."""
    network = site.survey.network
    if all(any(each.kind in CAUTIONS for each in post_at(network, spot)) for spot in site.spots):
        return True
    # A distant on the next stop signal's post gives no caution for that signal.
    hits, ends = next_ahead(site, RUNNING_SIGNALS)
    following = [each for hit in hits for each in post_at(network, hit.path.end)]
    if following:
        return all(each.kind in CAUTIONS for each in following)
    terminates = ends and all(end.buffer_stop and end.buffer_stop.track not in network.sidings for end in ends)
    return False if terminates else None


def paths_of(found: Found) -> list[Path]:
    return [hit.path for hit in found.hits] + [end.path for end in found.ends]


def crossings_on(path: Path) -> list[Crossing]:
    crossings = path.network.layout.crossings
    return [crossings[mark.id] for _, mark in path.marks() if mark.kind is None]
