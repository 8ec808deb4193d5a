import os


def K(name, default):
    return float(os.environ.get("WG_" + name, default))
