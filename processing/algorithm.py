"""What all of Windgrove's algorithms have in common."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from qgis.core import QgsProcessingAlgorithm, QgsProcessingException
from qgis.PyQt.QtGui import QIcon

from ..solver.errors import WindgroveError
from .translation import tr

ICONS = Path(__file__).resolve().parents[1] / "icons"


def icon_path(name: str) -> str:
    return str(ICONS / f"{name}.svg")


class Algorithm(QgsProcessingAlgorithm):
    """An algorithm with the icon of its name."""

    def createInstance(self) -> Algorithm:
        return type(self)()

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def svgIconPath(self) -> str:
        return icon_path(self.name())

    def tags(self) -> list[str]:
        return tr("wind,farm,turbine,cable,wake,energy,offshore,layout,optimize").split(",")


@contextmanager
def plain_errors() -> Iterator[None]:
    """Errors that are meant for users reach them without a traceback."""
    try:
        yield
    except WindgroveError as error:
        raise QgsProcessingException(str(error)) from None
    except MemoryError:
        message = tr("There is not enough memory. Close other programs, or choose a coarser grid or a smaller area.")
        raise QgsProcessingException(message) from None
