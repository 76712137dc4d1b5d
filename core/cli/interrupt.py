"""End the command soon after Ctrl-C, even from inside compiled code, which Python cannot interrupt."""

import os
import shutil
import signal
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

_GRACE = 1.0  # s for the run to stop by itself


@contextmanager
def prompt_cancel(drafts: list[Path], farewell: str) -> Iterator[None]:
    """SIGTERM cancels as Ctrl-C does. If the block has not ended soon after, the drafts go and the process ends.

    Results are safe either way, as they are after a kill.
    """
    reading, writing = os.pipe()
    with suppress(AttributeError):  # Windows has it only from Python 3.12, and does not ask for it
        os.set_blocking(writing, False)
    ended = threading.Event()

    def watch() -> None:
        while number := os.read(reading, 1):
            if number[0] in (signal.SIGINT, signal.SIGTERM) and not ended.wait(_GRACE):
                for draft in drafts:
                    shutil.rmtree(draft, ignore_errors=True)
                print(f"\n{farewell}", file=sys.stderr, flush=True)
                os._exit(130)
        os.close(reading)

    handler = signal.signal(signal.SIGTERM, signal.default_int_handler)
    wakeup = signal.set_wakeup_fd(writing, warn_on_full_buffer=False)
    threading.Thread(target=watch, daemon=True).start()
    try:
        yield
    finally:
        ended.set()
        signal.set_wakeup_fd(wakeup)
        signal.signal(signal.SIGTERM, handler)
        os.close(writing)
