"""The process that runs the `lcx` command. A program that imports lcx gets none of these settings."""

import gc
import importlib
import sys


def run() -> None:
    # Only young objects are looked at: a check keeps nearly all that it makes until the process ends.
    gc.set_threshold(100_000, 10, 1 << 30)
    _import_pint_alone()
    try:
        importlib.import_module("lcx.cli").main(prog_name="lcx")
    finally:
        gc.freeze()


def _import_pint_alone() -> None:
    """pint imports numpy if it can, which takes a tenth of a second, and lcx puts no arrays in quantities."""
    if "numpy" not in sys.modules:
        sys.modules["numpy"] = None  # type: ignore[assignment]
        try:
            importlib.import_module("pint")
        finally:
            del sys.modules["numpy"]


if __name__ == "__main__":
    run()
