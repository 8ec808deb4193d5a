"""Writes outputs so that nothing is lost. Needs only the standard library."""

from __future__ import annotations

import os
import shutil
import sqlite3
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from types import TracebackType
from typing import Any

from ..errors import InputError, WindgroveError

_HIDDEN = ".windgrove-"
_SQLITE_BUSY, _SQLITE_LOCKED = 5, 6
_PROBE_BYTES = 64 * 1024
_SHAPEFILE_PARTS = (".shp", ".shx", ".dbf", ".prj", ".cpg")
# Indexes and statistics that would go on describing the file that was replaced.
_STALE_COMPANIONS = {
    ".shp": ("{stem}.qix", "{stem}.sbn", "{stem}.sbx", "{stem}.prj"),
    ".tif": ("{name}.aux.xml", "{name}.ovr"),
}


@dataclass(frozen=True)
class Destination:
    """A file, or one layer of a GeoPackage."""

    path: str
    layer: str | None = None
    """None stands for the whole file."""

    @classmethod
    def parse(cls, source: str | os.PathLike[str]) -> Destination:
        """Read `file` or `file|layername=name`, as QGIS writes a layer's source. Other options are dropped."""
        path, *options = os.fspath(source).split("|")
        names = [option.partition("=")[2] for option in options if option.startswith("layername=")]
        return cls(path, names[0] if names else None)

    def __str__(self) -> str:
        return self.path if self.layer is None else f"the layer '{self.layer}' of {self.path}"

    @property
    def is_geopackage(self) -> bool:
        return self.path.lower().endswith(".gpkg")

    def overlaps(self, other: Destination) -> bool:
        """Whether writing one would change the other."""
        if not _same_file(_main_file(self.path), _main_file(other.path)):
            return False
        if not self.is_geopackage or self.layer is None or other.layer is None:
            return True
        return self.layer.lower() == other.layer.lower()


def input_files(values: Mapping[str, Any]) -> dict[str, list[Destination]]:
    """The files that a job reads by itself, by parameter: those that a value, or a cell of a table, names."""
    found = {name: [Destination(path) for path in _existing_files(value)] for name, value in values.items()}
    return {name: files for name, files in found.items() if files}


def check_destinations(outputs: Mapping[str, Destination], inputs: Mapping[str, Iterable[Destination]]) -> None:
    """Raise an InputError, before any work is done, where an output cannot be written or would replace something."""
    taken = [(f"the input {name}", source) for name, sources in inputs.items() for source in sources]
    for name, destination in outputs.items():
        for owner, other in taken:
            if destination.overlaps(other):
                raise InputError(f"{name}: writing {destination} would replace {owner}. Choose another name for it.")
        taken.append((f"the output {name}", destination))
        fault = _fault(destination)
        if fault:
            raise InputError(f"{name}: cannot write {destination.path}: {fault}. Mend that, or choose another place.")


class Staging:
    """Gives a temporary path for each output, and moves them all into place if the `with` block ends well."""

    def __init__(self) -> None:
        self._staged: dict[Path, Path] = {}

    def __enter__(self) -> Staging:
        return self

    def __exit__(
        self, kind: type[BaseException] | None, error: BaseException | None, traceback: TracebackType | None
    ) -> None:
        try:
            if isinstance(error, (OSError, sqlite3.Error)):
                raise error
            if error is None:
                self._commit()
        except (OSError, sqlite3.Error) as failure:
            raise WindgroveError(
                f"Could not write {', '.join(map(str, self._staged)) or 'the output'}: {_reason(failure)}. "
                "Existing files are as they were. Free some space, close programs that have them open, or choose "
                "another place."
            ) from failure
        finally:
            for temporary in self._staged.values():
                shutil.rmtree(temporary.parent, ignore_errors=True)

    def path(self, final: str | os.PathLike[str]) -> str:
        """Where to write in place of `final`. An existing GeoPackage is there already, with all its layers."""
        target = Path(os.path.realpath(final))
        if target not in self._staged:
            # Beside the target, since only a move within one file system is atomic and needs no space.
            self._staged[target] = Path(tempfile.mkdtemp(prefix=_HIDDEN, dir=target.parent), target.name)
            if _is_database(target):
                _copy_database(target, self._staged[target])
        return str(self._staged[target])

    def _commit(self) -> None:
        written = {target: temporary for target, temporary in self._staged.items() if temporary.exists()}
        databases = [target for target in written if _is_database(target)]
        moves = _Moves()
        try:
            for target in written.keys() - databases:
                moves.replace(target, written[target])
            # Whoever has a GeoPackage open would go on with a file that was moved away, and apply its journal to the
            # new one. SQLite's own copy is one transaction, which they see.
            for target in databases:
                _copy_database(written[target], target)
        except BaseException:
            moves.undo()
            raise


class _Moves:
    """Renames that can be taken back."""

    def __init__(self) -> None:
        self._done: list[tuple[Path, Path]] = []

    def replace(self, target: Path, temporary: Path) -> None:
        """Move a staged file and its companions into place, and what they replace into the staging folder."""
        new = sorted(temporary.parent.iterdir())
        for file in new:
            with open(file, "rb+") as stream:
                os.fsync(stream.fileno())
            with suppress(OSError):
                shutil.copymode(target.with_name(file.name), file)
        stale = _STALE_COMPANIONS.get(target.suffix.lower(), ())
        names = {file.name for file in new} | {name.format(stem=target.stem, name=target.name) for name in stale}
        for old in map(target.with_name, names):
            if old.is_file():
                self._move(old, temporary.with_name(_HIDDEN + old.name))
        for file in new:
            self._move(file, target.with_name(file.name))

    def undo(self) -> None:
        for source, target in reversed(self._done):
            os.replace(target, source)

    def _move(self, source: Path, target: Path) -> None:
        os.replace(source, target)
        self._done.append((source, target))


def _fault(destination: Destination) -> str | None:
    """Why a destination cannot be written, found by trying."""
    path = Path(os.path.realpath(destination.path))
    # These lead to whatever file the shell has redirected to, which a move would take from under it.
    if os.path.abspath(destination.path).startswith(("/dev/std", "/dev/fd/", "/proc/self/fd/")):
        return "it is a stream, not a file"
    try:
        if not path.parent.is_dir():
            return f"the folder {path.parent} does not exist"
        if path.exists():
            if not path.is_file():
                return "it is a folder" if path.is_dir() else "it is not a plain file"
            if not os.access(path, os.W_OK) or not path.stat().st_mode & 0o222:
                return "the file is read-only"
            if destination.is_geopackage and path.stat().st_size and not _is_database(path):
                return "the file is there already and is not a GeoPackage"
            if destination.is_geopackage and path.stat().st_size > shutil.disk_usage(path.parent).free:
                return "the disk has no room for a working copy of the GeoPackage"
        with tempfile.TemporaryDirectory(prefix=_HIDDEN, dir=path.parent) as folder:
            Path(folder, path.name).write_bytes(bytes(_PROBE_BYTES))
    except OSError as error:
        return _reason(error)
    return None


def _reason(error: Exception) -> str:
    reason = getattr(error, "strerror", None) or str(error)
    return (reason[:1].lower() + reason[1:] if reason[1:2].islower() else reason).rstrip(". \n")


def _existing_files(value: Any) -> Iterator[str]:
    if isinstance(value, (tuple, list)):
        for item in value:
            yield from _existing_files(item)
    elif isinstance(value, (str, os.PathLike)) and os.path.isfile(value):
        yield os.fspath(value)


def _main_file(path: str) -> str:
    stem, suffix = os.path.splitext(path)
    return f"{stem}.shp" if suffix.lower() in _SHAPEFILE_PARTS else path


def _same_file(first: str, second: str) -> bool:
    try:
        return os.path.samefile(first, second)
    except OSError:
        return os.path.normcase(os.path.realpath(first)) == os.path.normcase(os.path.realpath(second))


def _is_database(path: Path) -> bool:
    if path.suffix.lower() != ".gpkg" or not path.is_file():
        return False
    # Asked of SQLite, since closing a handle of our own would drop the locks that this process holds on the file.
    try:
        with closing(sqlite3.connect(path)) as database:
            database.execute("PRAGMA schema_version")
    except sqlite3.OperationalError:
        return True  # Locked by another program.
    except sqlite3.DatabaseError:
        return False
    return path.stat().st_size > 0


def _copy_database(source: Path, target: Path) -> None:
    def refuse_to_wait(status: int, remaining: int, total: int) -> None:
        # Python would try again for ever.
        if status in (_SQLITE_BUSY, _SQLITE_LOCKED):
            raise sqlite3.OperationalError("another program has the GeoPackage locked")

    with closing(sqlite3.connect(source)) as origin, closing(sqlite3.connect(target)) as copy:
        origin.backup(copy, progress=refuse_to_wait)
