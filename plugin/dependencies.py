"""The Python packages that Windgrove needs, which of them are missing, and the profile folder that takes them."""

from __future__ import annotations

import importlib
import importlib.metadata
import importlib.util
import re
import sys
import sysconfig
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qgis.core import QgsApplication

from ..processing.translation import tr
from .own_libraries import OwnLibrariesFirst


@dataclass(frozen=True)
class Package:
    name: str
    module: str
    least_version: str
    essential: bool = True
    """Whether nothing runs without it."""

    def is_absent(self) -> bool:
        """Found out without importing it, so that the start of QGIS is not slowed."""
        return importlib.util.find_spec(self.module) is None

    def is_too_old(self) -> bool:
        """An imported package stays in use until QGIS ends, whatever has been installed since."""
        try:
            version = getattr(sys.modules.get(self.module), "__version__", None) or importlib.metadata.version(
                self.name
            )
        except importlib.metadata.PackageNotFoundError:
            return False
        return _numbers(version) < _numbers(self.least_version)


PACKAGES = (
    Package("SciPy", "scipy", "1.9"),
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
    """Put the package folder on the path: last, unless it has to stand in for packages that QGIS has too old.

    QGIS 3.40 for macOS is such a one. The folder never holds NumPy, so QGIS's own is used either way.
    """
    deactivate()
    folder = str(package_folder())
    sys.path.insert(0 if any(package.is_too_old() for package in PACKAGES) else len(sys.path), folder)
    sys.path_hooks.insert(0, OwnLibrariesFirst(package_folder()))
    sys.path_importer_cache.pop(folder, None)
    importlib.invalidate_caches()


def deactivate() -> None:
    sys.path_hooks[:] = [hook for hook in sys.path_hooks if not isinstance(hook, OwnLibrariesFirst)]
    if str(package_folder()) in sys.path:
        sys.path.remove(str(package_folder()))


def missing() -> list[Package]:
    return [package for package in PACKAGES if package.is_absent() or package.is_too_old()]


def names(packages: Sequence[Package]) -> str:
    return ", ".join(package.name for package in packages)


def consequence(packages: Sequence[Package]) -> str:
    """What the lack of these packages means for the user."""
    if any(package.essential for package in packages):
        return tr("Windgrove cannot run, as these Python packages are missing or too old: {}.").format(names(packages))
    return tr("PySCIPOpt is missing or too old. Windgrove designs without it, but proves weaker bounds.")


def obstacle() -> str | None:
    """Why no algorithm can run, and what to do about it; None where they can."""
    absent = missing()
    if not any(package.essential for package in absent):
        return None
    remedy = tr("Choose Plugins > Windgrove > Install Missing Packages, or run: qgis_process run {}")
    return f"{consequence(absent)} {remedy.format('windgrove:installdependencies')}"


def _numbers(version: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", version)[:2]]
