"""Keeping compiled templates between runs, since compiling them takes longer than filling them in."""

from __future__ import annotations

import contextlib
import hashlib
from importlib.util import cache_from_source
from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

_DIGEST_SIZE = hashlib.sha256().digest_size


class TemplateCache(BytecodeCache):
    """It lies in `__pycache__`, so it can be written only by someone who could already change lcx's compiled code.

    A template is compiled again if its text, its settings, jinja or Python has changed. Where the cache cannot be read
    or written, it is compiled on every run.
    """

    def __init__(self, configured_in: Path) -> None:
        """`configured_in` is the module that sets up the environment, whose settings are compiled into templates."""
        self._configured_in = configured_in

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return cache_from_source(str(self._configured_in.with_name(f"{name.replace('.', '-')}.py")))

    def get_source_checksum(self, source: str) -> str:
        settings = self._configured_in.read_bytes()
        return hashlib.sha256(jinja2.__version__.encode() + settings + source.encode()).hexdigest()

    def load_bytecode(self, bucket: Bucket) -> None:
        with contextlib.suppress(OSError):
            kept = Path(bucket.key).read_bytes()
            digest, code = kept[:_DIGEST_SIZE], kept[_DIGEST_SIZE:]
            # A file that is damaged, or that another run is still writing, is not used.
            if digest == hashlib.sha256(code).digest():
                bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        code = bucket.bytecode_to_string()
        with contextlib.suppress(OSError):
            Path(bucket.key).parent.mkdir(parents=True, exist_ok=True)
            Path(bucket.key).write_bytes(hashlib.sha256(code).digest() + code)
