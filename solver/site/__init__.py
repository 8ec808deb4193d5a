"""From users' layers and rasters to a clean site in a true-to-scale CRS, and the design that is built on it."""
