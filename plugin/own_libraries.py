"""Makes the wheels of Shapely and pyproj use the GEOS and PROJ that they bring.

On Linux a library's calls go to the first loaded function of that name, and QGIS has loaded its own GEOS and PROJ. A
wheel would then run on a mix of two versions, and crash QGIS. Windows and macOS bind each call to its own library.
"""

from __future__ import annotations

import os
import sys
from importlib import machinery
from pathlib import Path
from types import ModuleType

PACKAGES = ("shapely", "pyproj")
DEEP_BIND = getattr(os, "RTLD_DEEPBIND", 0)


class OwnLibrariesFirst:
    """An entry of `sys.path_hooks`, which answers for those packages in `folder` and for nothing else."""

    def __init__(self, folder: Path) -> None:
        self._packages = [folder / name for name in PACKAGES]

    def __call__(self, path: str) -> machinery.FileFinder:
        if not DEEP_BIND or not any(Path(path).is_relative_to(package) for package in self._packages):
            raise ImportError(path)
        extensions = (_DeepBindingLoader, machinery.EXTENSION_SUFFIXES)
        return machinery.FileFinder(path, extensions, (machinery.SourceFileLoader, machinery.SOURCE_SUFFIXES))


class _DeepBindingLoader(machinery.ExtensionFileLoader):
    def create_module(self, spec: machinery.ModuleSpec) -> ModuleType:
        usual = sys.getdlopenflags()
        sys.setdlopenflags(usual | DEEP_BIND)
        try:
            return super().create_module(spec)
        finally:
            sys.setdlopenflags(usual)
