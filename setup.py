"""Lists the packages, which pyproject.toml cannot do where the repository's root is itself the package."""

from setuptools import find_packages, setup
from setuptools.command.build_py import build_py


class BuildWithoutThisFile(build_py):
    def find_package_modules(self, package: str, package_dir: str) -> list:
        return [
            found for found in super().find_package_modules(package, package_dir) if found[:2] != ("windgrove", "setup")
        ]


inner = find_packages(include=["solver", "solver.*", "headless", "headless.*"])
setup(
    package_dir={"windgrove": "."},
    packages=["windgrove", *(f"windgrove.{name}" for name in inner)],
    cmdclass={"build_py": BuildWithoutThisFile},
)
