"""Giving freed memory back to the system between the stages of a build."""

import ctypes
import sys


def give_back_memory() -> None:
    """glibc keeps freed arrays for reuse, but seldom in sizes that the next stage can use.

    Left alone, they come to a third of a large build's peak. Other allocators need no such call.
    """
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
