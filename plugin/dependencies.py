"""The Python packages that Windgrove needs, which of them are missing, and the profile folder that takes them."""

from __future__ import annotations

import importlib
import importlib.util
import sys
import sysconfig
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsApplication

from ..processing.translation import tr


@dataclass(frozen=True)
class Package:
    name: str
    module: str
    least_version: str
    essential: bool = True
    """Whether nothing runs without it."""


PACKAGES = (
    Package("SciPy", "scipy", "1.8"),
    Package("Shapely", "shapely", "1.8"),
    Package("pyproj", "pyproj", "3.3"),
    Package("PyYAML", "yaml", "5.4"),
    Package("PySCIPOpt", "pyscipopt", "6.0", essential=False),
)


def package_folder() -> Path:
    """Where the installer puts packages. A profile outlives QGIS upgrades, and a wheel suits one Python only."""
    python = f"{sys.implementation.cache_tag}-{sysconfig.get_platform()}"
    return Path(QgsApplication.qgisSettingsDirPath(), "windgrove", "packages", python)


def activate() -> None:
    """Put the package folder last on the path, where it cannot hide anything that QGIS brings."""
    if str(package_folder()) not in sys.path:
        sys.path.append(str(package_folder()))
    sys.path_importer_cache.pop(str(package_folder()), None)
    importlib.invalidate_caches()


def deactivate() -> None:
    if str(package_folder()) in sys.path:
        sys.path.remove(str(package_folder()))


def missing() -> list[Package]:
    """Found without importing anything, so that the start of QGIS is not slowed."""
    return [package for package in PACKAGES if importlib.util.find_spec(package.module) is None]


def names(packages: Sequence[Package]) -> str:
    return ", ".join(package.name for package in packages)


def consequence(packages: Sequence[Package]) -> str:
    """What the lack of these packages means for the user."""
    if any(package.essential for package in packages):
        return tr("Windgrove cannot run until these Python packages are installed: {}.").format(names(packages))
    return tr("PySCIPOpt is not installed. Windgrove designs without it, but proves weaker bounds.")


def remedy() -> str:
    return tr(
        "Choose Plugins > Windgrove > Install Missing Packages, or run: qgis_process run windgrove:installdependencies"
    )


def obstacle() -> str | None:
    """Why no algorithm can run, and what to do about it; None where they can."""
    absent = missing()
    return f"{consequence(absent)} {remedy()}" if any(package.essential for package in absent) else None
