"""The process that runs the `lcx` command. A program that imports lcx gets none of these settings."""

import contextlib
import gc
import importlib
import os
import sys

from lcx import light_imports


def run() -> None:
    # Only young objects are looked at: a check keeps nearly all that it makes until the process ends.
    gc.set_threshold(100_000, 10, 1 << 30)
    # lcx does no linear algebra. OpenBLAS reserves memory for each thread, and exits with 1 if it cannot.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        importlib.import_module("lcx.own_packages")
        with importlib.import_module("lcx.generated_code").reusing():
            light_imports.import_pint()
            light_imports.import_track_graph()
            importlib.import_module("lcx.cli").main(prog_name="lcx")
    except KeyboardInterrupt:
        sys.exit(130)
    except Exception as error:
        # Once it has started, the command deals with its own errors. Python's status, 1, would mean a failing design.
        with contextlib.suppress(OSError):
            why = error if getattr(error, "name", "") == "lcx.own_packages" else repr(error)
            print(f"error: lcx could not run, so there is no result: {why}", file=sys.stderr)
        sys.exit(2)
    finally:
        gc.freeze()


if __name__ == "__main__":
    run()
