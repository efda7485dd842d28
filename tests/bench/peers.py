"""Finds the peers of cmake/conda/peers.yml, which are newer than Debian's."""
import functools
import os
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Optional

from engine_inputs import ROOT

# The words that run a command among the newer peers.
IN_CONDA = [str(ROOT / "cmake" / "in-conda"), "peers"]

_PRINT_GEOS_VERSION = """import ctypes
version = ctypes.CDLL("libgeos_c.so.1").GEOSversion
version.restype = ctypes.c_char_p
print(version().decode())"""


@functools.cache
def conda_prefix() -> Optional[Path]:
    """The folder of the newer peers, which the first call installs, or None and a notice."""
    if not shutil.which("micromamba"):
        print("There is no micromamba to fetch newer peers from conda-forge, so only Debian's are timed.")
        return None
    printed = subprocess.check_output([*IN_CONDA, "printenv", "CONDA_PREFIX"], text=True)
    return Path(printed.splitlines()[-1])


@functools.cache
def geos_versions() -> dict[str, dict[str, str]]:
    """For a name such as "GEOS 3.14", the environment in which a program built on Debian's calls that."""
    environments = [dict(os.environ)]
    if prefix := conda_prefix():
        libraries = (str(prefix / "lib" / name) for name in ("libstdc++.so.6", "libgeos_c.so.1"))
        environments.append({**os.environ, "LD_PRELOAD": ":".join(libraries)})
    versions = {}
    for environment in environments:
        words = [sys.executable, "-c", _PRINT_GEOS_VERSION]
        version = subprocess.check_output(words, env=environment, text=True)
        versions["GEOS " + ".".join(version.split(".")[:2])] = environment
    return versions
