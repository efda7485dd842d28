"""The provider, and the plugin that registers it."""
from __future__ import annotations

from pathlib import Path

import vesica
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from . import algebraic, coverage, join, overlays, tools
from .buffer import Buffer, Offset, SingleSidedBuffer
from .dissolve import Dissolve
from .make_valid import MakeValid

_ALGORITHMS = (overlays.Intersection, overlays.Union, overlays.SymDifference, overlays.Identity,
               overlays.Update, overlays.Clip, overlays.Erase, Dissolve, MakeValid, tools.Check,
               tools.Planarize, tools.Node, tools.Polygonize, Buffer, algebraic.Arrange, algebraic.Region,
               coverage.Clean, coverage.FitArcs, coverage.Simplify, join.Split, join.Join, join.Apportion,
               Offset, SingleSidedBuffer)

#: The names that QGIS's own algorithms and the command have for the same things.
_ALIASES = {"symmetricaldifference": "symdifference", "sym-difference": "symdifference",
            "difference": "erase", "fixgeometries": "makevalid", "make-valid": "makevalid",
            "coverageclean": "clean", "clean-coverage": "clean", "fit-arcs": "fitarcs",
            "coveragesimplify": "simplify", "simplify-coverage": "simplify", "splitwithlines": "split",
            "joinattributesbylocation": "join", "offsetline": "offset"}


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "vesica"

    def name(self) -> str:
        return "Vesica"

    def versionInfo(self) -> str:
        return vesica.library_version()

    def svgIconPath(self) -> str:
        return str(Path(__file__).with_name("icon.svg"))

    def icon(self) -> QIcon:
        return QIcon(self.svgIconPath())

    def supportsNonFileBasedOutput(self) -> bool:
        return True

    def loadAlgorithms(self) -> None:
        for algorithm in _ALGORITHMS:
            self.addAlgorithm(algorithm())


class Plugin:
    def __init__(self) -> None:
        vesica.library_version()  # A missing library is reported now, rather than at the first run.
        self._provider: Provider | None = None

    def initProcessing(self) -> None:
        if self._provider:
            return
        self._provider = Provider()
        registry = QgsApplication.processingRegistry()
        registry.addProvider(self._provider)
        for alias, name in _ALIASES.items():
            registry.addAlgorithmAlias(f"vesica:{alias}", f"vesica:{name}")

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self._provider:
            QgsApplication.processingRegistry().removeProvider("vesica")
        self._provider = None
