"""What stands at a crossing itself: telephones, light units and control units."""

from compliance.engine.verdicts import Verdict, ask, failed, no_data, passed
from compliance.subjects.crossings.lineside import around
from compliance.subjects.crossings.site import CrossingSite
from compliance.subjects.not_recorded import not_recorded
from compliance.subjects.ownership import is_for_users
from compliance.subjects.reach import AT_THE_POST
from layouts.model import Asset, Kind
from layouts.trace import Lack, Unknown, cached_answer, note
from layouts.track.search import of_kind
from layouts.values.sides import OPPOSITE_SIDES, side_name
from layouts.words import listed


def for_users(site: CrossingSite, kind: Kind) -> list[Asset]:
    """Its equipment of that kind, less any telephones that are not for those who cross."""
    return _users_telephones(site) if kind is Kind.TELEPHONE else site.equipment(kind)


@cached_answer
def _users_telephones(site: CrossingSite) -> list[Asset]:
    assets = site.equipment(Kind.TELEPHONE)
    if site.crossing.values.get("telephone") is False and assets:
        todo = f"{assets[0].id} serves {site.id}, whose telephone is no. Correct one of them."
        if any(is_for_users(each, site.crossing, at_signal=False) for each in assets):
            raise Unknown(Lack("Crossings: telephone", todo, site.crossing.cell("telephone")))
    return [each for each in assets if is_for_users(each, site.crossing, at_signal=_at_a_signal(site, each))]


def _at_a_signal(site: CrossingSite, asset: Asset) -> bool:
    """Whether it stands at a main signal, and nearer to that than to any crossing."""
    if not asset.placed or Kind.MAIN not in site.stock.placed:
        return False
    network = site.survey.network
    wanted = of_kind((None, Kind.MAIN))
    hits = [hit for spot in network.marks.spots(asset) for hit in around(network, spot, wanted, AT_THE_POST)]
    return bool(hits) and min(hits, key=lambda hit: (hit.path.length, bool(hit.mark.kind))).mark.kind is Kind.MAIN


def unlisted(site: CrossingSite, kind: Kind) -> Lack | None:
    """Why finding none of that kind at the crossing proves nothing, if it does not."""
    crossing = site.crossing
    if kind is Kind.TELEPHONE and crossing.states("telephone"):
        if not crossing.telephone:
            return None
        if not for_users(site, kind):
            todo = f"Add a row to Assets for each telephone at {site.id}, with its side."
            return Lack("Assets: telephones", todo, crossing.cell("telephone"))
    return not_recorded(site.survey.layout, kind)


def has_telephone(site: CrossingSite) -> bool:
    """One for its users: by its assets, or by its `telephone` cell. Raises `Unknown` if none are recorded."""
    if telephones := for_users(site, Kind.TELEPHONE):
        note(telephones[0].cell("kind"))
        return True
    if site.crossing.states("telephone"):
        return site.crossing.telephone
    if lack := not_recorded(site.survey.layout, Kind.TELEPHONE):
        raise Unknown(lack)
    return False


def provided(site: CrossingSite, kind: Kind, why: str = "") -> Verdict:
    """Whether the crossing has one of that kind. `why` ends the message, as in `, and animals use it`."""
    if assets := for_users(site, kind):
        verdict = passed(f"{site.title} has {listed(asset.title for asset in assets)}{why}.")
        return verdict.involving(*(asset.id for asset in assets)).at(*(asset.cell("kind") for asset in assets))
    if kind is Kind.TELEPHONE and site.crossing.states("telephone") and site.crossing.telephone:
        return passed(f"{site.title} has a telephone{why}.")
    if lack := unlisted(site, kind):
        return no_data(lack)
    return _missing(site, kind, f"{site.title} has no {kind.noun}{why}.")


def _missing(site: CrossingSite, kind: Kind, message: str) -> Verdict:
    counted = for_users(site, kind)
    if others := [asset.id for asset in site.equipment(kind) if asset not in counted]:
        message += f" {listed(others)} {'is' if len(others) == 1 else 'are'} for staff."
    return failed(message).for_want_of(kind)


def on_each_side(site: CrossingSite, kind: Kind) -> Verdict:
    """Whether one of that kind stands on each side of the railway."""
    assets = for_users(site, kind)
    named = [asset for asset in assets if "side" in asset.values]
    sides = {side_name(asset.side): asset.side for asset in named}
    blank = [asset for asset in assets if asset not in named]
    if any(pair <= sides.keys() for pair in OPPOSITE_SIDES):
        verdict = passed(f"{site.title} has a {kind.noun} on each side: {listed(asset.id for asset in assets)}.")
    elif blank and len(sides) + len(blank) > 1:
        verdict = no_data(*(asset.lack("side") for asset in blank))
    elif len(sides) > 1:
        names = listed(f"'{side}'" for side in sides.values())
        verdict = ask(f"Are {names} opposite sides of the railway at {site.title}? Up and down would settle it.")
    elif lack := unlisted(site, kind):
        verdict = no_data(lack)
    else:
        has = f"a {kind.noun} on one side only" if assets else f"no {kind.noun}"
        verdict = _missing(site, kind, f"{site.title} has {has}.")
    return verdict.involving(*(asset.id for asset in assets))
