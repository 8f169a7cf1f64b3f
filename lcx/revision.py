"""The files of a git revision, copied to a temporary folder. The repository and its working tree are only read."""

import os
import subprocess
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from compliance.engine.errors import CannotCheck

_LINK, _SUBMODULE = b"120000", b"160000"
# git gives these to a hook. They would mislead it here, where it runs in another folder.
_SET_FOR_HOOKS = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX")


class Revision:
    def __init__(self, name: str, start: Path, scratch: Path) -> None:
        self.name = name
        self.root = start
        self._tree = scratch / "tree"
        self._index: Path | None = None
        found = self._git("rev-parse", "--show-toplevel", failure=f"{start} is not in a git repository.")
        self.root = Path(os.fsdecode(found.rstrip(b"\r\n"))).resolve()
        unknown = "git knows no such revision. A shallow clone may need to fetch it first."
        tree = self._git("rev-parse", "--verify", "--end-of-options", f"{name}^{{tree}}", failure=unknown)
        # An index of its own lets git check files out, through any filters such as LFS, and leave the real one alone.
        self._index = scratch / "index"
        self._git("read-tree", tree.decode().strip())
        entries = [each.split(b"\t", 1) for each in self._git("ls-files", "--stage", "-z").split(b"\0") if each]
        self._files = {Path(os.fsdecode(path)) for mode, path in entries if not mode.startswith(_SUBMODULE)}
        self._submodules = {Path(os.fsdecode(path)) for mode, path in entries if mode.startswith(_SUBMODULE)}
        # It marks the top of the repository, above which no settings are looked for.
        (self._tree / ".git").mkdir(parents=True)
        self._check_out([Path(os.fsdecode(path)) for mode, path in entries if mode.startswith(_LINK)])

    def keeps(self, path: Path) -> bool:
        """Whether the repository has a history of a path: it is not outside it, in a submodule, or ignored."""
        own = self._relative(path)
        if own is None or not self._submodules.isdisjoint((own, *own.parents)):
            return False
        return bool(self._under(own)) or not self._git("check-ignore", "--", str(own), failure=None)

    def copy_of(self, path: Path) -> Path | None:
        """A file or folder of the working tree as it was, or None if it was not there."""
        own = self._relative(path)
        if own is None:
            return None
        copy = self._tree / own
        for target in (copy, *(self._tree / each for each in self._under(own) if (self._tree / each).is_symlink())):
            if (real := Path(os.path.realpath(target))).is_relative_to(self._tree):
                self._check_out(self._under(real.relative_to(self._tree)))
        return copy if copy.exists() else None

    def in_working_tree(self, copy: Path) -> Path:
        """The path that one in the temporary folder stands for."""
        return (
            Path(os.path.normpath(self.root / copy.relative_to(self._tree)))
            if copy.is_relative_to(self._tree)
            else copy
        )

    def _relative(self, path: Path) -> Path | None:
        whole = Path(os.path.abspath(path))
        whole = whole if whole.is_relative_to(self.root) else whole.resolve()
        return whole.relative_to(self.root) if whole.is_relative_to(self.root) else None

    def _under(self, path: Path) -> list[Path]:
        return [path] if path in self._files else [each for each in self._files if each.is_relative_to(path)]

    def _check_out(self, paths: list[Path]) -> None:
        if paths:
            names = b"".join(os.fsencode(path.as_posix()) + b"\0" for path in paths)
            self._git("checkout-index", "--force", f"--prefix={self._tree.as_posix()}/", "-z", "--stdin", given=names)

    def _git(self, *arguments: str, given: bytes = b"", failure: str | None = "") -> bytes:
        """Its output. `failure` is what to say if it fails: "" for git's own words, and None for nothing."""
        environment = {key: value for key, value in os.environ.items() if key not in _SET_FOR_HOOKS}
        if self._index:
            environment["GIT_INDEX_FILE"] = str(self._index)
        command = ["git", "-c", "core.sparseCheckout=false", "-c", "core.splitIndex=false", *arguments]
        try:
            done = subprocess.run(command, cwd=self.root, env=environment, input=given, capture_output=True)
        except OSError as error:
            raise CannotCheck(f"--base needs git, which cannot be run: {error.strerror or error}.") from None
        if done.returncode and failure is not None:
            said = " ".join(done.stderr.decode(errors="replace").split())
            raise CannotCheck(f"--base {self.name}: {failure} ({said})" if failure else f"--base {self.name}: {said}")
        return done.stdout


@contextmanager
def opened(name: str, layout: Path) -> Iterator[Revision]:
    """That revision of the repository that holds a layout. Raises `CannotCheck`."""
    whole = layout.resolve()
    start = next(folder for folder in (whole, *whole.parents) if folder.is_dir())
    with tempfile.TemporaryDirectory(prefix="lcx-") as scratch:
        yield Revision(name, start, Path(scratch).resolve())
