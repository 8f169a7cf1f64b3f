"""Prints each speed and memory figure beside its target, as ratios measured in one run."""

from __future__ import annotations

import compileall
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import partial
from pathlib import Path

import click

from benchmarks import files, networks
from benchmarks.measure import LCX, check, cost, counts
from benchmarks.networks import NATION, Tables

IMPORTS = "import shapely, networkx, pint, jinja2, click, openpyxl; pint.UnitRegistry()"
WALLS = 10_000
CHECKS_A_WALL = 10


def show(figure: str, target: str, met: bool) -> None:
    click.echo(f"{'met   ' if met else 'MISSED'}  {figure}  [target: {target}]")


def _write(make: Callable[[], Tables], path: Path) -> Path:
    return (files.workbook if path.suffix == ".xlsx" else files.geojson)(make(), path)


def written(make: Callable[[], Tables], path: Path) -> Path:
    """In a process of its own: a child starts with its parent's peak memory."""
    with ProcessPoolExecutor(1) as pool:
        return path if path.exists() else pool.submit(_write, make, path).result()


def one_crossing(folder: Path, _: str) -> None:
    layout = written(networks.one_crossing, folder / "one.xlsx")
    pairs = [(cost(LCX, "check", layout).seconds, cost(sys.executable, "-c", IMPORTS).seconds) for _ in range(7)]
    ours, imports = map(min, zip(*pairs, strict=True))
    show(
        f"One crossing: {ours:.2f} s, {ours / imports:.2f} of the imports' {imports:.2f} s",
        "1 at most",
        ours <= imports,
    )


def nation(folder: Path, ifctester: str) -> None:
    layout = written(partial(networks.routes, NATION), folder / f"routes-{NATION}.xlsx")
    ours, size = check(layout), counts(layout)
    rate = size.computed / ours.seconds
    click.echo(
        f"        A nation: {size.crossings:,} crossings, {size.signals:,} signals, {size.kilometres:,.0f} km; "
        f"{size.computed:,} computed findings in {ours.seconds:.1f} s, {rate:,.0f} a second"
    )
    show(f"A nation: {ours.megabytes:,.0f} MB", "under 1,500 MB", ours.megabytes < 1500)
    if not ifctester:
        click.echo("        Give --ifctester to compare with it.")
        return
    subprocess.run([ifctester, Path(__file__).with_name("walls.py"), folder, str(WALLS)], check=True)
    report = ("-r", "Html", "-o", folder / "walls.html")
    theirs = (
        WALLS
        * CHECKS_A_WALL
        / cost(ifctester, "-m", "ifctester", *report, folder / "walls.ids", folder / "walls.ifc").seconds
    )
    figure = f"A nation: {rate / theirs:.1f} times ifctester's {theirs:,.0f} checks a second (the work differs)"
    show(figure, "4 at least", rate >= 4 * theirs)


def growth(folder: Path, _: str) -> None:
    tenth = NATION // 10
    for what, make, small, name in (
        ("a workbook", networks.routes, tenth, "routes-{}.xlsx"),
        ("GeoJSON", networks.routes, tenth, "routes-{}.geojson"),
        ("one long track", partial(networks.routes, 1), 400_000, "long-{}.xlsx"),
        ("a yard of crossovers", networks.yard, 400, "yard-{}.xlsx"),
        ("faults with remedies", partial(networks.routes, faults=0.4), 15, "faults-{}.xlsx"),
    ):
        layouts = [written(partial(make, size), folder / name.format(size)) for size in (small, 10 * small)]
        one, ten = check(layouts[0], repeat=2), check(layouts[1])
        slower, larger = ten.seconds / one.seconds, ten.megabytes / one.megabytes
        figure = (
            f"Ten times {what}: {slower:.1f} times the time ({ten.seconds:.1f} s, {counts(layouts[1]).fails:,} fails), "
            f"{larger:.1f} times the memory"
        )
        show(figure, "12 at most", max(slower, larger) <= 12)


def report(folder: Path, _: str) -> None:
    routes = NATION * 3 // 7 + 1
    layout = written(partial(networks.routes, routes), folder / f"routes-{routes}.xlsx")
    check(layout)
    page = layout.with_suffix(".html")
    megabytes = page.stat().st_size / 1e6
    show(f"The report for {counts(layout).crossings:,} crossings: {megabytes:.1f} MB", "under 25 MB", megabytes < 25)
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


PARTS = {"one-crossing": one_crossing, "nation": nation, "growth": growth, "report": report}


@click.command(help=__doc__)
@click.argument("parts", nargs=-1, type=click.Choice(list(PARTS)))
@click.option("--ifctester", default="", metavar="PYTHON", help="A Python that has ifctester installed.")
@click.option("--keep", type=click.Path(path_type=Path), help="Keep the layouts in this folder, and use them again.")
def main(parts: tuple[str, ...], ifctester: str, keep: Path | None) -> None:
    # pip compiles a package as it installs it, but a checkout may not have been.
    for package in ("lcx", "rules", "reports", "compliance", "layouts"):
        compileall.compile_dir(Path(__file__).parent.parent / package, quiet=1)
    with tempfile.TemporaryDirectory() as scratch:
        folder = keep or Path(scratch)
        folder.mkdir(parents=True, exist_ok=True)
        for part in parts or PARTS:
            PARTS[part](folder, ifctester)


if __name__ == "__main__":
    main()
