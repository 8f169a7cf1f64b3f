"""Reading a file within a limit, and writing a file or a folder whole or not at all."""

import contextlib
import itertools
import os
import secrets
import shutil
import signal
import threading
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path
from typing import BinaryIO

from layouts.limits import MEGABYTE
from layouts.origin import Place
from layouts.problems import unusable

# A file in a draft folder, while its files are changing places with the old ones.
_UNDER_WAY = "under-way"


def read_at_most(path: Path, limit: int) -> bytes:
    """The file's bytes. Raises `LayoutError` if there are more than `limit`. A pipe is measured as it is read."""
    data = bytearray()
    too_large = path.stat().st_size > limit
    with path.open("rb") as file:
        while not too_large and (piece := file.read(MEGABYTE)):
            data += piece
            too_large = len(data) > limit
    if too_large:
        raise unusable(Place(str(path), str(path)), f"The file is too large: the limit is {limit // MEGABYTE} MB.")
    return bytes(data)


@contextlib.contextmanager
def written_whole(path: Path) -> Iterator[BinaryIO]:
    """A file that takes the place of `path` only if the block ends well."""
    draft = _draft_in(path.parent)
    with errors_naming(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with draft.open("xb") as file:
                yield file
            if path.exists():
                shutil.copymode(path, draft)
            os.replace(draft, path)
        finally:
            draft.unlink(missing_ok=True)


def write_file(path: Path, data: bytes, *, keep_old: bool = False) -> Path | None:
    """With `keep_old`, a different file that is already there is first copied beside it. Returns that copy."""
    with errors_naming(path):
        kept = None
        if keep_old and path.exists() and path.read_bytes() != data:
            write_file(kept := _free_name_beside(path), path.read_bytes())
            shutil.copymode(path, kept)
        with written_whole(path) as file:
            file.write(data)
    return kept


def write_files(
    folder: Path, files: Mapping[str, bytes], stale: Iterable[str] = (), *, keep_old: bool = False
) -> Path | None:
    """Put `files` in the folder and remove those named in `stale`: all of it, or none. Other files are left alone.

    The first of `files` must be a table of the layout. With `keep_old`, files that would be lost are first copied to
    a folder beside this one, which is returned.
    """
    with errors_naming(folder):
        is_new = not folder.exists()
        folder.parent.mkdir(parents=True, exist_ok=True)
        old = {name: (folder / name).read_bytes() for name in (*files, *stale) if (folder / name).exists()}
        kept = None
        if keep_old and any(files.get(name) != data for name, data in old.items()):
            write_files(kept := _free_name_beside(folder), old)
        draft = _draft_in(folder.parent if is_new else folder)
        try:
            _fill(draft, files)
            if is_new:
                os.rename(draft, folder)
            else:
                _fill(draft / "old", old)
                with _ctrl_c_postponed():
                    _exchange(folder, draft, list(files), list(old))
        finally:
            # If the old files could not be put back, the draft holds the only copy of them.
            if not (draft / _UNDER_WAY).exists():
                shutil.rmtree(draft, ignore_errors=True)
    return kept


def _fill(folder: Path, files: Mapping[str, bytes]) -> None:
    folder.mkdir()
    for name, data in files.items():
        (folder / name).write_bytes(data)


def _exchange(folder: Path, draft: Path, new: list[str], old: list[str]) -> None:
    """Only renames, which need no room on the disk.

    The first table is an empty file until the rest are in place. The reader refuses an empty table, so a folder that
    is left mixed by a power cut or a kill cannot be checked.
    """
    first, *rest = new
    for name in set(new) & set(old):
        for copy in (draft / name, draft / "old" / name):
            shutil.copymode(folder / name, copy)
    (draft / "empty").touch()
    (draft / _UNDER_WAY).touch()
    touched = []
    try:
        os.replace(draft / "empty", folder / first)
        touched.append(first)
        # Stale files go first: on Windows, `tracks.csv` is the same file as `Tracks.csv`.
        for name in (*(name for name in old if name not in new), *rest):
            if name in new:
                os.replace(draft / name, folder / name)
            else:
                (folder / name).unlink()
            touched.append(name)
        os.replace(draft / first, folder / first)
    except BaseException:
        for name in reversed(touched):
            if name in old:
                os.replace(draft / "old" / name, folder / name)
            else:
                (folder / name).unlink()
        (draft / _UNDER_WAY).unlink()
        raise
    (draft / _UNDER_WAY).unlink()


@contextlib.contextmanager
def _ctrl_c_postponed() -> Iterator[None]:
    if threading.current_thread() is not threading.main_thread():
        yield
        return
    pressed: list[int] = []
    usual = signal.signal(signal.SIGINT, lambda number, _: pressed.append(number))
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed:
        signal.raise_signal(signal.SIGINT)


@contextlib.contextmanager
def errors_naming(path: Path) -> Iterator[None]:
    """An error names the user's path, and not a draft's."""
    try:
        yield
    except OSError as error:
        raise unusable(Place(str(path), str(path)), f"It cannot be written: {error.strerror or error}.") from None


def _draft_in(folder: Path) -> Path:
    return folder / f".lcx-{secrets.token_hex(6)}.part"


def _free_name_beside(path: Path) -> Path:
    """`mine.old.xlsx`, then `mine.old-2.xlsx`. A folder's copy is `mine.old`."""
    path = path.resolve() if path.name in ("", "..") else path
    stem, ending = (path.name, "") if path.is_dir() else (path.stem, path.suffix)
    names = (path.with_name(f"{stem}.old{f'-{n}' if n > 1 else ''}{ending}") for n in itertools.count(1))
    return next(name for name in names if not os.path.lexists(name))
