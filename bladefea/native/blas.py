"""scipy's BLAS and LAPACK, called directly: its wrappers would copy a part of an array, and hold up other threads."""

import ctypes
from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray
from scipy.linalg import cython_blas, cython_lapack

Integer = ctypes.c_int64  # which also serves as a narrow one, on a little-endian machine
_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
_address = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


def _routine(name: str) -> Callable[..., None]:
    """Its arguments are Fortran's, but an array stands for its address and its leading dimension.

    An array's rows must be contiguous. They are the routine's columns.
    """
    capsule = (cython_blas.__pyx_capi__ | cython_lapack.__pyx_capi__)[name]
    call = ctypes.CFUNCTYPE(None)(_address(capsule, _name(capsule)))
    real = ctypes.c_double if name.startswith("d") else ctypes.c_float

    def routine(*arguments: bytes | int | float | NDArray[np.floating] | Integer) -> None:
        passed: list[object] = []
        for one in arguments:
            if isinstance(one, np.ndarray):
                passed += ctypes.c_void_p(one.ctypes.data), ctypes.byref(Integer(one.strides[0] // one.itemsize))
            elif isinstance(one, int | float):
                passed.append(ctypes.byref(Integer(one) if isinstance(one, int) else real(one)))
            else:
                passed.append(one if isinstance(one, bytes) else ctypes.byref(one))
        call(*passed)

    return routine


dpotrf, dtrsm, dsyrk, dgemm, strsm = map(_routine, ("dpotrf", "dtrsm", "dsyrk", "dgemm", "strsm"))
