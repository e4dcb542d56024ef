"""Settings that save a fifth of a run's time. They hold for a whole process, so only the command line makes them."""

import atexit
import ctypes
import gc
import os
import platform

_M_TRIM_THRESHOLD, _M_MMAP_MAX = -1, -4  # from glibc's malloc.h


def tune() -> None:
    """Call it before numpy is imported."""
    # numpy's matrices here are too small to gain from threads, and its idle ones spin on the cores that PARDISO needs.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Searching the libraries' objects for garbage would take 0.3 s of a run, and as much again at its end.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if platform.libc_ver()[0] == "glibc":  # else each large array is given back to the system, and faulted in anew
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MMAP_MAX, 0)
        mallopt(_M_TRIM_THRESHOLD, 2**28)
