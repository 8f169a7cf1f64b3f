"""The stretch of track in which an asset meets all its clauses together."""

from __future__ import annotations

from typing import NamedTuple

from compliance.aid.rail import rounded, steps
from compliance.aid.seeking import PRECISION
from compliance.aid.sliding import End, Slider, Span, Spanner
from compliance.aid.trials import Bench
from compliance.catalogue import rules_of
from compliance.result import Result
from layouts.model import Asset
from layouts.model.kinds import FACELESS
from layouts.values.positions import show_position
from layouts.words import capitalised, listed


class Stretch(NamedTuple):
    """Part of a window on one track, in metres. Each rule is the one that sets that end, or empty where none does."""

    track: str
    low: float
    high: float
    low_rule: str
    high_rule: str


class Window(NamedTuple):
    """With no `stretches`, the rules in `conflict` cannot all be met. `undecided` rules may narrow it."""

    asset: Asset
    stretches: list[Stretch]
    conflict: tuple[str, ...]
    undecided: tuple[str, ...]
    text: str


def windows_at(result: Result, site_id: str) -> list[Window]:
    """Those of a signal, or of each asset that a crossing's clauses measure."""
    bench = bench_of(result)
    if site_id in result.layout.assets:
        ids = [site_id]
    else:
        ids = sorted({each for finding in bench.before([site_id]).values() for each in finding.involves})
    return [found for asset_id in ids if (found := window(result, asset_id))]


def window(result: Result, asset_id: str) -> Window | None:
    """None for what is not an asset that some clause places."""
    bench, asset = bench_of(result), result.layout.assets.get(asset_id)
    if asset is None or not asset.placed or asset.kind in FACELESS:
        return None
    return result.survey.kept((Window, asset_id), lambda: _window(bench, asset))


def _window(bench: Bench, asset: Asset) -> Window | None:
    findings = [each for each in bench.before(bench.sites_of(asset)).values() if asset.id in each.involves]
    slider = Slider(bench, asset, findings)
    return described(slider, Spanner(slider).span()) if findings else None


def bench_of(result: Result) -> Bench:
    """With every rule of its standards, so that narrowing a check hides nothing that a remedy would break."""
    return result.survey.kept(Bench, lambda: Bench(result.survey, rules_of(result.standards), result.findings))


def described(slider: Slider, span: Span) -> Window:
    asset, title = slider.asset, capitalised(slider.asset.title)
    caveat = f" {listed(span.undecided)} could not be checked, and may narrow this." if span.undecided else ""
    if span.conflict:
        together = " together" if len(span.conflict) > 1 else ""
        text = f"No place on its line lets {asset.title} meet {listed(span.conflict)}{together}.{caveat}"
        return Window(asset, [], span.conflict, span.undecided, text)
    legs = [leg for leg in slider.rail.part(span.back.offset, span.forth.offset).legs if not leg.connection]
    runs: list[tuple[str, float, float]] = []
    for (track, first, _), (_, last, _), _, _ in legs:
        if runs and runs[-1][0] == track and runs[-1][2] == first:
            first = runs.pop()[1]
        runs.append((track, first, last))
    stretches = []
    for index, (track, first, last) in enumerate(runs):
        ends = sorted([(first, span.back.rule * (index == 0)), (last, span.forth.rule * (index == len(runs) - 1))])
        stretches.append(Stretch(track, ends[0][0], ends[1][0], ends[0][1], ends[1][1]))
    return Window(asset, stretches, (), span.undecided, f"{title} may stand {range_of(slider, span)}.{caveat}")


def range_of(slider: Slider, span: Span) -> str:
    """As in `from 4396 m (RIS-0792-CCS:2.6.5.1) to 4401 m (RIS-0792-CCS:2.6.6.1) on DM`, rounded inwards."""
    notation = slider.bench.survey.layout.notation

    def place(end: End, forward: bool) -> tuple[str, str]:
        spot = slider.rail.spot(end.offset + (-PRECISION if forward else PRECISION))
        track, at, _ = rounded(spot, steps(notation)[-1], forward)
        return track, f"{show_position(at, notation, 3)} ({end.rule or 'no clause sets this end'})"

    (first_track, first), (last_track, last) = place(span.back, True), place(span.forth, False)
    return f"from {first}{'' if first_track == last_track else f' on {first_track}'} to {last} on {last_track}"
