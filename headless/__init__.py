"""Windgrove without QGIS: the Python API on GeoDataFrames, and the command line."""
