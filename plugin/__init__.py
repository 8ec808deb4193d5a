"""The QGIS desktop: menu, layer styles, example, bundled models, and the set-up of dependencies."""
