"""The QGIS plugin that adds the Processing provider "vesica"."""
import sys
from pathlib import Path


def classFactory(iface: object) -> object:
    # The plugin's own copy of the Python package comes first. QGIS's console can then import it too.
    sys.path.insert(0, str(Path(__file__).with_name("lib")))
    from .provider import Plugin

    return Plugin()
