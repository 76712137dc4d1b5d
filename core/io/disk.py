"""Scratch folders and renames that also hold on Windows."""

import ctypes
import secrets
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_PAUSES = (0.05, 0.1, 0.2, 0.4, 0.8, 1.5)  # s


def patiently(action: Callable[..., object], *arguments: object, **options: object) -> None:
    """Rename or remove, waiting out the moment for which an antivirus or an indexer holds a new file."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            action(*arguments, **options)
            return
        time.sleep(pause)
    action(*arguments, **options)


def is_held(file: Path) -> bool:
    """Whether another program has it open so that it cannot be replaced, as happens only on Windows."""
    try:
        patiently(_open_for_moving, file)
    except PermissionError:
        return True
    return False


def _open_for_moving(file: Path) -> None:
    """Ask for the access that a move needs, and change nothing. Other refusals are left for the move to report."""
    if sys.platform == "win32":
        delete, share_all, existing, sharing_violation = 0x10000, 7, 3, 32
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        kernel.CreateFileW.restype = ctypes.c_ssize_t
        handle = kernel.CreateFileW(str(file), delete, share_all, None, existing, 0, None)
        if handle != -1:
            kernel.CloseHandle(ctypes.c_void_p(handle))
        elif ctypes.get_last_error() == sharing_violation:
            raise ctypes.WinError(sharing_violation)


@contextmanager
def scratch_folder(home: Path, prefix: str) -> Iterator[Path]:
    """A temporary folder with the permissions of ``home``.

    On Windows tempfile's is its owner's alone, and so are the files that are moved out of it.
    """
    folder = home / f"{prefix}{secrets.token_hex(4)}"
    folder.mkdir()
    try:
        yield folder
    finally:
        with suppress(OSError):
            patiently(shutil.rmtree, folder)
