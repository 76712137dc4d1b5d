"""Child processes that report line by line, and die on cancel. No qgis here."""

from __future__ import annotations

import os
import queue
import signal
import subprocess  # nosec B404
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

Cancelled = Callable[[], bool]

_NO_WINDOW = getattr(subprocess, "CREATE_NO_WINDOW", 0)
_PATIENCE = 15  # s


class CancelledError(Exception):
    """The user cancelled, and the child is dead."""


class Child:
    def __init__(self, process: subprocess.Popen[bytes], cancelled: Cancelled) -> None:
        self.process, self.cancelled = process, cancelled

    def send(self, line: str) -> None:
        with suppress(OSError):  # it has died, as its status will show
            if self.process.stdin:
                self.process.stdin.write(line.encode() + b"\n")
                self.process.stdin.flush()

    def lines(self) -> Iterator[str]:
        """Its output until it ends. A thread reads it, so silence cannot hang QGIS."""
        lines: queue.Queue[bytes] = queue.Queue()

        def read() -> None:
            if self.process.stdout:
                with self.process.stdout:
                    for line in self.process.stdout:
                        lines.put(line)

        reader = threading.Thread(target=read, daemon=True)
        reader.start()
        while not self.cancelled():
            ended = self.process.poll() is not None
            if ended:
                reader.join(1)
            try:
                yield lines.get(timeout=0.05).decode(errors="replace").rstrip()
            except queue.Empty:
                if ended:
                    return
        raise CancelledError


@contextmanager
def child_process(
    command: Sequence[str | Path], environment: dict[str, str], cancelled: Cancelled, errors: IO[bytes] | None = None
) -> Iterator[Child]:
    """A child that does not outlive the block, and neither do its workers."""
    # No shell: the words are a Python that the user chose, and our own arguments.
    process = subprocess.Popen(  # nosec B603
        list(map(str, command)),
        env=environment,
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=errors or subprocess.STDOUT,
        creationflags=_NO_WINDOW,
        start_new_session=os.name != "nt",
    )
    try:
        yield Child(process, cancelled)
    finally:
        if process.poll() is None:
            _kill_tree(process)
        process.wait()
        with suppress(OSError):
            if process.stdin:
                process.stdin.close()


def failure_of(
    command: Sequence[str | Path],
    environment: dict[str, str],
    cancelled: Cancelled,
    on_line: Callable[[str], None] | None = None,
) -> str:
    """Run a command to its end. Empty if it succeeded, else its last words."""
    last = ""
    try:
        with child_process(command, environment, cancelled) as child:
            for last in filter(None, child.lines()):
                if on_line:
                    on_line(last)
    except OSError as error:
        return str(error)
    return (last or str(child.process.returncode)) if child.process.returncode else ""


def once_released(action: Callable[[Path], object], path: Path, needed: bool = True) -> None:
    """Move or remove what a child has used. Windows holds it while the child ends, and while an antivirus reads it."""
    deadline = time.monotonic() + _PATIENCE
    while True:
        try:
            action(path)
        except OSError as error:
            if isinstance(error, PermissionError) and time.monotonic() < deadline:
                time.sleep(0.2)
                continue
            if needed:
                raise
        return


def _kill_tree(process: subprocess.Popen[bytes]) -> None:
    with suppress(OSError):
        if os.name == "nt":
            taskkill = Path(os.environ.get("SYSTEMROOT", "C:/Windows")) / "System32" / "taskkill.exe"
            command = [str(taskkill), "/F", "/T", "/PID", str(process.pid)]
            # Windows' own program, by its full path.
            subprocess.run(command, capture_output=True, creationflags=_NO_WINDOW)  # nosec B603
        else:
            os.killpg(process.pid, signal.SIGKILL)
    process.kill()
