"""The progress bar of the command."""

import sys


class ProgressBar:
    """It is drawn, and its library loaded, only in a terminal."""

    def __init__(self) -> None:
        self._bar = None
        if sys.stderr and sys.stderr.isatty():
            from tqdm import tqdm

            self._bar = tqdm(total=1.0, bar_format="{percentage:3.0f}% |{bar:20}| {desc}", leave=False)

    def show(self, text: str, fraction: float | None = None) -> None:
        if self._bar is not None:
            self._bar.n = self._bar.n if fraction is None else fraction
            self._bar.set_description_str(text)

    def write(self, text: str) -> None:
        """A line that stays."""
        (print if self._bar is None else self._bar.write)(text, file=sys.stderr)

    def close(self) -> None:
        if self._bar is not None:
            self._bar.close()
