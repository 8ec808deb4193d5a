"""The HTML report: one file, with inline SVG, that needs no network."""
