"""Turbines, wind climates, wake models, and the energy that a layout yields."""
