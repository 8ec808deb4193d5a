"""The models in `models/`, as algorithms of our provider and as starting points in the model designer."""

from __future__ import annotations

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessing, QgsProcessingContext, QgsProcessingFeedback, QgsProcessingModelAlgorithm

from ..processing import compat
from ..processing.translation import tr

MODEL_FILES = tuple(sorted((Path(__file__).parent / "models").glob("*.model3")))


class BundledModel(QgsProcessingModelAlgorithm):
    """A model whose id is its file's name. A plain model's id is its title, which scripts could not rely on."""

    def __init__(self, path: Path) -> None:
        super().__init__()
        self._path = path
        self.fromFile(str(path))
        # The outputs of QGIS's own steps are mandatory. Like all of ours, they need not be named.
        self._scratch: dict[str, str] = {}
        for output in self.destinationParameterDefinitions():
            if not output.flags() & compat.OPTIONAL:
                output.setFlags(output.flags() | compat.OPTIONAL)
                self._scratch[output.name()] = QgsProcessing.TEMPORARY_OUTPUT

    def name(self) -> str:
        return self._path.stem

    def displayName(self) -> str:
        return tr(super().name())

    def group(self) -> str:
        return tr("Models")

    def groupId(self) -> str:
        return "models"

    def createInstance(self) -> BundledModel:
        return BundledModel(self._path)

    def processAlgorithm(
        self, parameters: dict[str, Any], context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, Any]:
        unnamed = {name: value for name, value in self._scratch.items() if not parameters.get(name)}
        return super().processAlgorithm({**parameters, **unnamed}, context, feedback)

    def open_in_designer(self) -> None:
        """Open a copy that belongs to no file, so that saving it leaves the plugin's own as it is."""
        from processing.modeler.ModelerDialog import ModelerDialog

        copy = QgsProcessingModelAlgorithm()
        copy.fromFile(str(self._path))
        ModelerDialog.create(copy).show()
