"""Windgrove designs wind farms: turbine positions and cables together, with a proven optimality gap."""

__version__ = "0.1.0"
