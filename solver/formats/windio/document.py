"""A YAML file with all that it includes, as plain values.

The values are built here from the parser's events. That puts a limit on depth and on what aliases expand to, and
reads scalars by YAML 1.2 as windIO does, where PyYAML would take 1e7 for text and "no" for false.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from ...errors import WindgroveError
from ..origin import MEGABYTE, Origin, excerpt
from .netcdf import NetCdf

YAML_SUFFIXES = (".yaml", ".yml")
_LARGEST = 100 * MEGABYTE
_DEEPEST = 60
_MOST_INCLUDES = 100
_MOST_REPEATED = 1_000_000
"""Values that aliases and repeated includes may add."""
_INTEGER = re.compile(r"[-+]?[0-9]{1,18}")
_FLOAT = re.compile(r"[-+]?(\.[0-9]+|[0-9]+(\.[0-9]*)?)([eE][-+]?[0-9]+)?")
_WORDS = {"": None, "~": None, "null": None, "true": True, "false": False, ".nan": float("nan")}
_REMOTE = re.compile(r"[a-zA-Z][-+.\w]+:|[/\\]{2}")


def load(origin: Origin) -> Any:
    return _Loader().file(origin, (), 0)


def import_yaml() -> Any:
    """Late, so that a QGIS without PyYAML can still run every job on other files."""
    try:
        import yaml
    except ImportError as error:
        raise WindgroveError("windIO files need the Python package PyYAML. Install it.") from error
    return yaml


class _Loader:
    def __init__(self) -> None:
        self._yaml = import_yaml()
        self._values = self._repeated = self._includes = 0
        self._files: dict[Path, tuple[Any, int]] = {}

    def file(self, origin: Origin, parents: tuple[Path, ...], depth: int) -> Any:
        yaml, text = self._yaml, origin.text(_LARGEST).replace("\xa0", " ")
        path = Path(os.path.realpath(str(origin.path)))
        if path in parents:
            raise origin.error("it includes itself, directly or through other files. Remove that !include.")
        if path in self._files:
            return self._repeat(self._files[path], origin)
        before, value = self._values, None
        try:
            events = yaml.parse(text, getattr(yaml, "CSafeLoader", yaml.SafeLoader))
            for event in events:
                if isinstance(event, yaml.NodeEvent):
                    value = self._node(event, events, {}, origin, (*parents, path), depth)
                    break
        except yaml.YAMLError as error:
            mark, problem = getattr(error, "problem_mark", None), getattr(error, "problem", "it is not text")
            raise origin.error(f"this is not valid YAML ({problem}). Correct it.", mark and mark.line + 1) from error
        self._files[path] = value, self._values - before
        return value

    def _node(
        self, event: Any, events: Iterator[Any], anchors: dict, origin: Origin, parents: tuple[Path, ...], depth: int
    ) -> Any:
        yaml, before, line = self._yaml, self._values, event.start_mark.line + 1
        if isinstance(event, yaml.AliasEvent):
            if event.anchor not in anchors:
                raise origin.error(
                    f"the alias {excerpt(event.anchor)} refers to itself or to nothing. Remove it.", line
                )
            return self._repeat(anchors[event.anchor], origin)
        if depth > _DEEPEST:
            raise origin.error("it is nested too deeply for a windIO file. Check that it is the right file.", line)
        if event.tag not in (None, "!", "!include") and not re.fullmatch(r"tag:yaml.org,2002:\w+", event.tag):
            raise origin.error(f"the tag {excerpt(event.tag)} is not part of windIO. Remove it.", line)
        self._values += 1
        if isinstance(event, yaml.ScalarEvent):
            value = self._include(event.value, origin, parents, depth) if event.tag == "!include" else _scalar(event)
        else:
            value = []
            for inner in events:
                if isinstance(inner, yaml.CollectionEndEvent):
                    break
                value.append(self._node(inner, events, anchors, origin, parents, depth + 1))
            if isinstance(event, yaml.MappingStartEvent):
                value = _mapping(value, origin, line)
        if event.anchor:
            anchors[event.anchor] = value, self._values - before
        return value

    def _repeat(self, known: tuple[Any, int], origin: Origin) -> Any:
        value, size = known
        self._values += size
        self._repeated += size
        if self._repeated > _MOST_REPEATED:
            raise origin.error(
                f"its aliases or includes repeat over {_MOST_REPEATED:,} values. Write the data out once."
            )
        return value

    def _include(self, name: str, origin: Origin, parents: tuple[Path, ...], depth: int) -> Any:
        included = Origin(origin.parameter, Path(str(origin.path)).parent / name.replace("\\", "/"))
        if _REMOTE.match(name) or included.suffix not in (*YAML_SUFFIXES, ".nc"):
            raise origin.error(f"!include takes local YAML and NetCDF files only, not {excerpt(name)}. Remove it.")
        self._includes += 1
        if self._includes > _MOST_INCLUDES:
            raise origin.error(f"it includes over {_MOST_INCLUDES} files. Put the plant in fewer.")
        return NetCdf(included) if included.suffix == ".nc" else self.file(included, parents, depth + 1)


def _scalar(event: Any) -> Any:
    text = event.value
    if event.style or (event.tag or "").endswith(":str"):
        return text
    if _FLOAT.fullmatch(text):
        return int(text) if _INTEGER.fullmatch(text) else float(text)
    return _WORDS.get(text.lower(), text)


def _mapping(items: list[Any], origin: Origin, line: int) -> dict[Any, Any]:
    own: dict[Any, Any] = {}
    merged: dict[Any, Any] = {}
    for key, value in zip(items[::2], items[1::2]):
        if not isinstance(key, (str, int, float)) or key in own:
            raise origin.error("a key in this block is repeated, or is not a name. Correct it.", line)
        if key == "<<":
            for base in value if isinstance(value, list) else [value]:
                merged = {**base, **merged} if isinstance(base, dict) else merged
        else:
            own[key] = value
    return {**merged, **own}
