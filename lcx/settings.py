"""lcx.toml: settings that stand in for flags. A flag wins, and paths in the file start from the file's folder."""

from __future__ import annotations

import datetime
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any, NamedTuple, TypeVar

import click
from click.core import ParameterSource

from layouts.files import read_at_most
from layouts.limits import SETTINGS_SIZE, for_memory
from layouts.origin import Place
from layouts.problems import LayoutError, Problem, Unreadable, unusable
from layouts.words import listed, suggestion
from lcx.options import PATH
from reports.forms import PRINTED

F = TypeVar("F", bound=Callable[..., Any])

FILE = "lcx.toml"
FAIL_ON = ("fail", "no-data", "review", "advisory")
_IN_USE = "lcx.settings"


class SettingsFile(NamedTuple):
    path: Path
    # Whether --config named it.
    named: bool


class _Setting(NamedTuple):
    parameter: str
    # "text", "path", "date" or "switch".
    kind: str = "text"
    many: bool = False
    choices: tuple[str, ...] = ()


SETTINGS = {
    "layouts": _Setting("layouts", "path", many=True),
    "with": _Setting("extras", "path", many=True),
    "mapping": _Setting("mapping", "path"),
    "crs": _Setting("crs"),
    "format": _Setting("form", choices=PRINTED),
    "report": _Setting("reports", "path", many=True),
    "no-report": _Setting("no_report", "switch"),
    "fail-on": _Setting("fail_on", choices=FAIL_ON),
    "select": _Setting("select", many=True),
    "ignore": _Setting("ignore", many=True),
    "strict-sign-off": _Setting("strict_sign_off", "switch"),
    "baseline": _Setting("baseline", "path"),
    "date": _Setting("date", "date"),
}


def find(start: Path | None = None) -> Path | None:
    """The file in that folder, or else the working folder, or the nearest above it within the same repository."""
    here = start.resolve() if start else Path.cwd()
    for depth, folder in enumerate((here, *here.parents)):
        if (folder / FILE).is_file():
            return folder / FILE if start else Path(*[".."] * depth, FILE)
        if (folder / ".git").exists():
            break
    return None


def file_in_use() -> SettingsFile | None:
    """The file that the running command took its settings from."""
    return click.get_current_context().meta.get(_IN_USE)


def is_flagged(parameter: str) -> bool:
    """Whether the command line gave it, and not the settings."""
    return click.get_current_context().get_parameter_source(parameter) is ParameterSource.COMMANDLINE


def extras_left_out(extras: Iterable[Path]) -> Problem | None:
    """A note on the files of the setting `with` that the flag has replaced."""
    in_use, given = file_in_use(), {path.resolve() for path in extras}
    in_settings = (click.get_current_context().default_map or {}).get("extras", ())
    left_out = [str(path) for path in in_settings if path.resolve() not in given]
    if not in_use or not left_out:
        return None
    message = f"--with replaces the files that this lists, so these were left out: {listed(left_out)}."
    return Problem(Place(str(in_use.path), str(in_use.path)), f"{message} Give each its own --with to keep it.")


def read(path: Path) -> dict[str, Any]:
    """The settings, by the name of the parameter that each stands in for. Raises `LayoutError`."""
    import tomllib

    place = Place(str(path), str(path))
    try:
        table = tomllib.loads(read_at_most(path, for_memory(SETTINGS_SIZE)).decode("utf-8-sig"))
    except OSError as error:
        raise unusable(place, f"It cannot be read: {error.strerror or error}.") from None
    except (ValueError, RecursionError) as error:
        raise unusable(place, f"It is not TOML: {error}.") from None
    settings, problems = {}, []
    for key, value in table.items():
        setting = SETTINGS.get(key.replace("_", "-"))
        try:
            if setting is None:
                advice = suggestion(key, SETTINGS, f"The settings are {listed(SETTINGS)}, under no heading.")
                raise Unreadable(f"this is not a setting. {advice}")
            given = value if setting.many and isinstance(value, list) else [value]
            values = [_value(setting, each, path.parent) for each in given]
            settings[setting.parameter] = values if setting.many else values[0]
        except Unreadable as error:
            problems.append(Problem(place, f"{key}: {error}"))
    if problems:
        raise LayoutError(problems)
    return settings


def _value(setting: _Setting, value: object, folder: Path) -> object:
    if setting.kind == "switch":
        if not isinstance(value, bool):
            raise Unreadable("write true or false.")
        return value
    if setting.kind == "date":
        try:
            return datetime.date.fromisoformat(str(value)).isoformat()
        except ValueError:
            raise Unreadable("write a date, as in 2030-06-30.") from None
    if not isinstance(value, str) or not value.isprintable():
        raise Unreadable(f"write text in quotation marks{', or a list of texts' if setting.many else ''}.")
    if setting.choices and value not in setting.choices:
        raise Unreadable(f"'{value}' is not one of {listed(setting.choices, 'or')}.")
    return folder / value if setting.kind == "path" else value


def settings_option(*parameters: str) -> Callable[[F], F]:
    """Adds `--config`. The file gives the defaults of those parameters, or of all if none is named."""

    def apply(context: click.Context, _: click.Parameter, given: Path | None) -> None:
        if path := given or find():
            context.meta[_IN_USE] = SettingsFile(path, named=given is not None)
            context.default_map = {key: value for key, value in read(path).items() if key in (parameters or (key,))}

    text = f"A file of settings, in place of the nearest {FILE}."
    return click.option(
        "--config", type=PATH, metavar="FILE", is_eager=True, expose_value=False, callback=apply, help=text
    )


def checking_options(command: F) -> F:
    """Adds the parameters `select`, `ignore`, `date`, `fail_on`, `base` and `strict_sign_off`."""

    def day(_: click.Context, __: click.Parameter, moment: datetime.datetime | None) -> datetime.date:
        return moment.date() if moment else datetime.date.today()

    for option in (
        click.option("--strict-sign-off", is_flag=True, help="Use only sign-off that is tied to this design."),
        click.option("--base", metavar="REV", help="Compare with this git revision, such as origin/main."),
        click.option(
            "--fail-on",
            type=click.Choice(FAIL_ON),
            default="no-data",
            show_default=True,
            help="The mildest status that gives an exit status other than 0.",
        ),
        click.option(
            "--date",
            type=click.DateTime(["%Y-%m-%d"]),
            callback=day,
            metavar="YYYY-MM-DD",
            help="The day to check on, for waivers' expiry. Today if not given.",
        ),
        click.option("--ignore", multiple=True, metavar="PREFIX", help="Leave out the rules whose ids start so."),
        click.option("--select", multiple=True, metavar="PREFIX", help="Check only the rules whose ids start so."),
    ):
        command = option(command)
    return command
