"""Loads the shared library that its argument names, solves an instance, and prints the optimum."""

import ctypes
import sys


class Number(ctypes.Structure):
    _fields_ = [("digits", ctypes.c_int64), ("exponent", ctypes.c_int32)]


mkp = ctypes.CDLL(sys.argv[1])
mkp.mkp_instance_new.restype = ctypes.c_void_p
mkp.mkp_report_summary.restype = ctypes.POINTER(Number)  # a summary opens with its upper bound

instance, report = ctypes.c_void_p(mkp.mkp_instance_new()), ctypes.c_void_p()
for weight in 13, 25, 19:
    assert mkp.mkp_add_item(instance, Number(weight), Number(weight), ctypes.c_int64(1)) == 0
assert mkp.mkp_add_knapsack(instance, Number(30), ctypes.c_int64(2)) == 0
assert mkp.mkp_solve(instance, None, ctypes.byref(report)) == 0
print(mkp.mkp_report_summary(report).contents.digits)
