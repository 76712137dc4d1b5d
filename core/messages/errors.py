"""The one error that is shown without a traceback."""

from typing import Any

from .translation import tr


class InputError(ValueError):
    """A user's mistake. The message names the place, the cause and the remedy, and is translated as ``tr`` does."""

    def __init__(self, message: object = "", /, **values: Any) -> None:
        super().__init__(tr(str(message), **values))
