"""The release, and those of the libraries that its numbers depend on."""

from contextlib import suppress
from functools import cache

# Asking the installed package for it would slow every job.
VERSION = "0.3.0"
_LIBRARIES = ["numpy", "scipy", "gmpy2", "libdlf", "scikit-rf"]
_LIBRARIES += ["PyIRI", "ppigrf", "pyfiri", "pymsis", "sgp4"]


def versions() -> dict[str, str]:
    """Attributes such as `scipy_version`, for vlfwf and each library that is installed."""
    return dict(_installed_versions())


@cache
def _installed_versions() -> dict[str, str]:
    """Reading the packages' metadata takes longer than a small pattern does."""
    from importlib import metadata

    found = {"vlfwf_version": VERSION}
    for name in _LIBRARIES:
        with suppress(metadata.PackageNotFoundError):
            found[f"{name.lower()}_version"] = metadata.version(name)
    return found
