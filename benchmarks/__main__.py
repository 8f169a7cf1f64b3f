"""Prints each speed and memory figure beside its target, as ratios measured in one run."""

from __future__ import annotations

import compileall
import shutil
import sys
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import click

from benchmarks import files, networks, yardsticks
from benchmarks.measure import LCX, ROOT, counts, gate, megabytes, quickest, reporting, seconds_after_a_save
from benchmarks.networks import NATION, Tables

# Runs of each command, of which the quickest counts.
SMALL_RUNS, LARGE_RUNS = 9, 3


def show(figure: str, target: str, met: bool) -> None:
    click.echo(f"{'met   ' if met else 'MISSED'}  {figure}  [target: {target}]")


def show_ratio(work: str, ours: float, theirs: float, whose: str, most: float) -> None:
    figure = f"{work}: {ours:.2f} s, {ours / theirs:.2f} of {whose} {theirs:.2f} s"
    show(figure, f"{most} at most", ours <= most * theirs)


def written(make: Callable[[], Tables], path: Path) -> Path:
    return path if path.exists() else (files.workbook if path.suffix == ".xlsx" else files.geojson)(make(), path)


def small(folder: Path) -> None:
    scheme = Path(shutil.copy(ROOT / "examples/route-faulty.xlsx", folder))
    times = quickest(*((each, "check", scheme) for each in (LCX, yardsticks.first_release(folder))), runs=SMALL_RUNS)
    show_ratio("route-faulty.xlsx with its report", times[0], times[1], "1.0.0's", 0.6)
    layout = written(networks.one_crossing, folder / "one.xlsx")
    ours, imports = quickest((LCX, "check", layout), (sys.executable, "-c", yardsticks.IMPORTS), runs=SMALL_RUNS)
    show_ratio("One crossing with its report", ours, imports, "the imports'", 0.7)
    shown, finished = seconds_after_a_save(ROOT / "examples/route.xlsx", scheme, folder / "watched.xlsx")
    click.echo(f"        A save under --watch: shown in {shown:.2f} s, reported in {finished:.2f} s  [aim: 0.2 s]")


def nation(folder: Path) -> None:
    layout = written(partial(networks.routes, NATION), folder / f"routes-{NATION}.xlsx")
    old = yardsticks.first_release(folder)
    theirs, ours = quickest(gate(layout, old), gate(layout), runs=LARGE_RUNS)
    show_ratio("A nation as a gate", ours, theirs, "1.0.0's", 0.67)
    ifc, theirs, ours = quickest(
        yardsticks.ifctester(folder), reporting(layout, old), reporting(layout), runs=LARGE_RUNS
    )
    show_ratio("A nation to JSON and HTML", ours, theirs, "1.0.0's", 0.75)
    size = counts(layout)
    click.echo(
        f"        It has {size.crossings:,} crossings, {size.signals:,} signals, {size.kilometres:,.0f} km, "
        f"{size.computed:,} computed findings and {size.fails:,} fails"
    )
    rate, their_rate = size.computed / ours, yardsticks.IFC_CHECKS / ifc
    figure = f"{rate:,.0f} findings a second, {rate / their_rate:.1f} times ifctester's {their_rate:,.0f} checks"
    show(f"{figure} (the work differs)", "4 at least", rate >= 4 * their_rate)
    peak = megabytes(reporting(layout))
    show(f"A nation's peak memory, all processes together: {peak:,.0f} MB", "850 MB at most", peak <= 850)


def growth(folder: Path) -> None:
    tenth = NATION // 10
    for what, make, smaller, name in (
        ("a workbook", networks.routes, tenth, "routes-{}.xlsx"),
        ("GeoJSON", networks.routes, tenth, "routes-{}.geojson"),
        ("one long track", partial(networks.routes, 1), 400_000, "long-{}.xlsx"),
        ("a yard of crossovers", networks.yard, 400, "yard-{}.xlsx"),
        ("faults with remedies", partial(networks.routes, faults=0.4), 15, "faults-{}.xlsx"),
    ):
        layouts = [written(partial(make, size), folder / name.format(size)) for size in (smaller, 10 * smaller)]
        one, ten = quickest(*map(reporting, layouts), runs=1)
        slower, larger = ten / one, megabytes(reporting(layouts[1])) / megabytes(reporting(layouts[0]))
        figure = (
            f"Ten times {what}: {slower:.1f} times the time ({ten:.1f} s, {counts(layouts[1]).fails:,} fails), "
            f"{larger:.1f} times the memory"
        )
        show(figure, "12 at most", max(slower, larger) <= 12)


def report(folder: Path) -> None:
    routes = NATION * 3 // 7 + 1
    layout = written(partial(networks.routes, routes), folder / f"routes-{routes}.xlsx")
    quickest(reporting(layout), runs=1)
    page = layout.with_suffix(".html")
    size = page.stat().st_size / 1e6
    show(f"The report for {counts(layout).crossings:,} crossings: {size:.1f} MB", "under 25 MB", size < 25)
    if chromium := shutil.which("chromium"):
        _browse(page, chromium)


def _browse(page_file: Path, chromium: str) -> None:
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=chromium).new_page()
        start = time.perf_counter()
        page.goto(page_file.resolve().as_uri())
        opened = time.perf_counter()
        page.locator("input[type=search]").fill("R100C7")
        page.locator(".finding:visible", has_text="R100C7").first.wait_for()
        searched = time.perf_counter() - opened
        click.echo(f"        It opens in Chromium in {opened - start:.1f} s, and searches in {searched:.1f} s")


PARTS = {"small": small, "nation": nation, "growth": growth, "report": report}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--keep", type=click.Path(path_type=Path), help="Keep what it makes and installs here, to use again.")
def main(parts: tuple[str, ...], keep: Path | None) -> None:
    # pip compiles a package as it installs it, but a checkout may not have been.
    for package in ("lcx", "rules", "reports", "compliance", "layouts"):
        compileall.compile_dir(ROOT / package, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = (keep or Path(scratch)).resolve()
        folder.mkdir(parents=True, exist_ok=True)
        for part in parts or PARTS:
            PARTS[part](folder)


if __name__ == "__main__":
    main()
