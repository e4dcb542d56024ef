"""Settings that save a fifth of a run's time. They hold for a whole process, so only the command line makes them."""

import atexit
import ctypes
import gc
import os
import platform

_M_TRIM_THRESHOLD, _M_MMAP_MAX, _M_ARENA_MAX = -1, -4, -8  # from glibc's malloc.h
threads: int | None = None  # for the solver, where `tune` has taken them from the BLAS


def usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def tune() -> None:
    """Call it before numpy is imported."""
    global threads
    stated = os.environ.get("OMP_NUM_THREADS", "").partition(",")[0].strip()
    threads = min(int(stated) if stated.isdecimal() and int(stated) else usable_cores(), usable_cores())
    # numpy's matrices here are too small to gain from threads, and its idle ones spin on the solver's cores.
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    # Searching the libraries' objects for garbage would take 0.3 s of a run, and as much again at its end.
    gc.set_threshold(100_000)
    atexit.register(gc.freeze)
    if platform.libc_ver()[0] == "glibc":  # else each large array is given back to the system, and faulted in anew
        mallopt = ctypes.CDLL(None).mallopt
        mallopt(_M_MMAP_MAX, 0)
        mallopt(_M_ARENA_MAX, 1)  # what one thread frees, another can use
        mallopt(_M_TRIM_THRESHOLD, 2**28)


def give_back() -> None:
    """Return the freed memory that `tune` has the process keep."""
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
