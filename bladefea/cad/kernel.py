"""Runs OpenCASCADE in a child process with a time limit.

On a broken file it can crash or hang. It also prints, and gmsh changes the locale, signals and environment.
"""

import os
import subprocess
import sys
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from bladefea.errors import AnalysisError

SCRIPT = Path(__file__).with_name("kernel_child.py")
SECONDS, SECONDS_PER_MB = 90.0, 10.0  # the time limit; a sound file takes about 2 s per MB


class KernelError(AnalysisError):
    """OpenCASCADE refused its task, crashed or hung."""


class KernelTimeoutError(KernelError):
    """OpenCASCADE did not finish within its time limit."""


def run(task: str, given: Mapping[str, Any], shape: bytes = b"") -> dict[str, Any]:
    """The arrays that a task of kernel_child.py makes from the given ones."""
    limit = SECONDS + SECONDS_PER_MB * len(shape) / 1e6
    with tempfile.TemporaryDirectory(prefix="bladefea-") as name:
        folder = Path(name)
        (folder / "shape").write_bytes(shape)
        np.savez(folder / "given.npz", **given)
        try:
            status = subprocess.run(
                [sys.executable, "-P", SCRIPT, str(limit + 5), task],
                cwd=folder,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=limit,
            ).returncode
        except subprocess.TimeoutExpired:
            raise KernelTimeoutError(f"OpenCASCADE did not finish in {limit:.0f} s") from None
        if (absent := folder / "absent.txt").exists():
            raise AnalysisError(
                f"STEP and IGES need gmsh, which cannot be loaded: {absent.read_text(encoding='utf-8')}. On Debian or"
                " Ubuntu: apt-get install libglu1-mesa libgl1 libxrender1 libxcursor1 libxft2 libxinerama1 libgomp1"
            )
        if (error := folder / "error.txt").exists():
            raise KernelError(error.read_text(encoding="utf-8").replace("'shape'", "").strip())
        if status:
            raise KernelError(f"OpenCASCADE crashed, with status {status}")
        with np.load(folder / "made.npz") as made:
            return dict(made)
