"""Files of compiled code that are kept between runs.

They lie in `__pycache__`, so they can be written only by someone who could already change lcx's own compiled code.
Where one cannot be read or written, the code is compiled on every run.
"""

import contextlib
import hashlib
from importlib.util import cache_from_source
from pathlib import Path

_DIGEST_SIZE = hashlib.sha256().digest_size


def path_beside(module_file: Path, name: str) -> Path:
    """Where Python would keep the compiled code of a module of that name."""
    return Path(cache_from_source(str(module_file.with_name(f"{name.replace('.', '-')}.py"))))


def read(path: Path, made_by: str) -> bytes | None:
    """None if the file is missing, damaged, still being written, or was not `made_by` the same versions."""
    with contextlib.suppress(OSError):
        kept = path.read_bytes()
        if kept[:_DIGEST_SIZE] == _digest(code := kept[_DIGEST_SIZE:], made_by):
            return code
    return None


def write(path: Path, made_by: str, code: bytes) -> None:
    with contextlib.suppress(OSError):
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(_digest(code, made_by) + code)


def _digest(code: bytes, made_by: str) -> bytes:
    return hashlib.sha256(made_by.encode() + code).digest()
