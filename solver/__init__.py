"""Everything that needs neither QGIS nor GeoPandas. Importing this package imports no dependency."""
