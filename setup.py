"""Lists the packages, which pyproject.toml cannot do where the repository's root is itself the package."""

from setuptools import find_packages, setup

inner = find_packages(include=["solver", "solver.*", "headless", "headless.*"])
setup(package_dir={"windgrove": "."}, packages=["windgrove", *(f"windgrove.{name}" for name in inner)])
