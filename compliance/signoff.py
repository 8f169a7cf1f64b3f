"""Evidence and waivers."""

from compliance.result import Result


def sign_off(result: Result) -> None:
    pass
