"""Keeping compiled templates between runs, since compiling them takes longer than filling them in."""

from pathlib import Path

import jinja2
from jinja2.bccache import Bucket, BytecodeCache

from layouts import kept_code


class TemplateCache(BytecodeCache):
    """A template is compiled again if its text, its settings, jinja or Python has changed."""

    def __init__(self, configured_in: Path) -> None:
        """`configured_in` is the module that sets up the environment, whose settings are compiled into templates."""
        self._beside = configured_in
        self._made_by = f"{jinja2.__version__} {configured_in.read_text('utf-8')}"

    def get_cache_key(self, name: str, filename: str | None = None) -> str:
        return str(kept_code.path_beside(self._beside, name))

    def load_bytecode(self, bucket: Bucket) -> None:
        if code := kept_code.read(Path(bucket.key), self._made_by):
            bucket.bytecode_from_string(code)

    def dump_bytecode(self, bucket: Bucket) -> None:
        kept_code.write(Path(bucket.key), self._made_by, bucket.bytecode_to_string())
