"""JSON with no spaces, quickly."""

import json
from collections.abc import Callable
from typing import Any

import orjson


def compact(data: object, default: Callable[[Any], Any] | None = None) -> bytes:
    try:
        return orjson.dumps(data, default)
    except TypeError:
        # orjson is several times quicker, but refuses text that is not sound Unicode, as a file's name may not be.
        return json.dumps(data, separators=(",", ":"), default=default).encode()
