"""Files and byte ranges over HTTP, with bounded retries. A folder may stand in for a server."""

import io
import re
import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import IO, TYPE_CHECKING, TypeVar

from .... import __version__
from ...messages import N_, InputError, Phrase, journal, phrase, tr
from ...messages.redaction import redact

if TYPE_CHECKING:
    import requests

Result = TypeVar("Result")

PAUSES: tuple[float, ...] = (1.0, 4.0, 15.0)  # s before each further attempt
TIMEOUT = (15.0, 60.0)  # s to connect, and of silence
_LONGEST_WAIT = 120.0  # s; a server that asks for more is left alone
_BUSY_PAUSE = 30.0  # s after a 429 that names no time; an assumption
_PASSING = (408, 429, 500, 502, 503, 504)
_CHUNK = 1 << 18
_READ_AHEAD = 1 << 16


class DownloadError(InputError):
    """A source could not give what was asked of it."""

    def __init__(self, place: str, cause: Phrase) -> None:
        """The error tells the user the whole address. ``words``, for notices, has only the file's name."""
        message = N_("{place} could not be downloaded: {cause}")
        name = Path(place).name if Path(place).is_absolute() else redact(place)
        self.words = Phrase(message, {"place": name, "cause": cause})
        self.place = re.sub(r"//[^/]*@", "//", place)  # without a password
        super().__init__(message, place=self.place, cause=cause)

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """Another process gets its words."""
        return InputError, self.args


class NotFound(DownloadError):
    def __init__(self, place: str) -> None:
        super().__init__(place, phrase("it is not there. The source may have moved."))


class Passing(Exception):
    """A failure that another attempt may not meet."""

    def __init__(self, cause: Phrase, wait: float = 0.0) -> None:
        self.cause, self.wait = cause, wait


def is_remote(address: str) -> bool:
    return address.lower().startswith(("http://", "https://"))


def with_retries(address: str, attempt: Callable[[], Result]) -> Result:
    pauses = iter(PAUSES if is_remote(address) else ())
    while True:
        try:
            return attempt()
        except Passing as failure:
            if (pause := next(pauses, None)) is None or failure.wait > _LONGEST_WAIT:
                raise DownloadError(address, failure.cause) from None
            end = time.monotonic() + max(pause, failure.wait)
        while (left := end - time.monotonic()) > 0:
            journal().working(tr("Waiting to try the server again"))
            time.sleep(min(left, 0.25))


def save(address: str, target: Path, most: int, label: str, form: Mapping[str, str] | None = None) -> None:
    """A whole file of up to ``most`` bytes. With a ``form`` the request is a POST."""

    def attempt() -> None:
        with target.open("wb") as file:
            _transfer(address, file, most, label, form=form)

    if is_remote(address):
        with_retries(address, attempt)
    elif not Path(address).is_file():
        raise NotFound(address)
    elif Path(address).stat().st_size > most:
        raise too_large(address, most)
    else:
        target.write_bytes(Path(address).read_bytes())


def too_large(address: str, most: int) -> DownloadError:
    return DownloadError(address, phrase("it holds over {size:,.0f} MB, far more than it should.", size=most / 1e6))


def unreadable(address: str) -> DownloadError:
    return DownloadError(
        address, phrase("what came is damaged, or is not the data, as when a network shows its login page.")
    )


class RemoteFile(io.RawIOBase):
    """A file on a server, of which GDAL reads the ranges that it needs.

    An exception cannot pass through GDAL, so it waits in ``failure``, and GDAL sees the file end.
    """

    def __init__(self, address: str, label: str) -> None:
        self.failure: BaseException | None = None
        self._address, self._label, self._position = address, label, 0
        self._spans: dict[int, bytes] = {}
        self._size = self._fetch(0, _READ_AHEAD)

    def close(self) -> None:
        """GDAL opens it several times, and it holds no connection."""

    def seek(self, offset: int, whence: int = 0) -> int:
        self._position = offset + (0, self._position, self._size)[whence]
        return self._position

    def tell(self) -> int:
        return self._position

    def read(self, size: int = -1) -> bytes:
        end, parts = self._size if size < 0 else min(self._position + size, self._size), []
        try:
            while self._position < end and not self.failure:
                start = max(start for start in self._spans if start <= self._position)
                if part := self._spans[start][self._position - start : end - start]:
                    parts.append(part)
                    self._position += len(part)
                elif self._fetch(self._position, max(end - self._position, _READ_AHEAD)) != self._size:
                    raise unreadable(self._address)
        except BaseException as error:  # a cancel too
            self.failure = error
        return b"".join(parts)

    def _fetch(self, start: int, count: int) -> int:
        """Keep a span, and return the file's size."""

        def attempt() -> int:
            content = io.BytesIO()
            headers = _transfer(self._address, content, count, self._label, span=(start, start + count - 1))
            sent = re.fullmatch(r"bytes (\d+)-\d+/(\d+)", headers.get("Content-Range", ""))
            size = int(sent[2]) if sent else content.tell()
            if (int(sent[1]) if sent else 0) != start or not 0 < content.tell() == min(count, size - start):
                raise Passing(_broke_off())
            self._spans[start] = content.getvalue()
            return size

        return with_retries(self._address, attempt)


@cache
def _session() -> "requests.Session":
    """It takes the proxy from the environment, or else from the system's settings."""
    import requests

    session = requests.Session()
    session.headers["User-Agent"] = f"Jusante/{__version__} (QGIS plugin for dam safety)"
    return session


def _transfer(
    address: str,
    file: IO[bytes],
    most: int,
    label: str,
    *,
    form: Mapping[str, str] | None = None,
    span: tuple[int, int] | None = None,
) -> Mapping[str, str]:
    """One attempt. It returns the reply's headers."""
    from requests import exceptions

    headers = {"Range": "bytes={}-{}".format(*span), "Accept-Encoding": "identity"} if span else {}
    timeout = (TIMEOUT[0], TIMEOUT[1] * (4 if form else 1))  # a query is silent while it runs
    journal().working(tr("Downloading {name}", name=label))
    try:
        with _session().request(
            "POST" if form else "GET", address, data=form, headers=headers, timeout=timeout, stream=True
        ) as reply:
            _check_status(address, reply)
            length = reply.headers.get("Content-Length", "")
            expected = int(length) if length.isdigit() else 0
            for chunk in reply.iter_content(_CHUNK):
                if max(file.tell() + len(chunk), expected) > most:
                    if span:
                        raise DownloadError(address, phrase("the server, or a proxy, does not send parts of a file."))
                    raise too_large(address, most)
                file.write(chunk)
                text = tr("Downloading {name}: {size:,.0f} MB", name=label, size=file.tell() / 1e6)
                journal().working(text if file.tell() > 1e6 and not span else tr("Downloading {name}", name=label))
            if reply.raw.tell() < expected:  # urllib3 checks this only from version 2
                raise Passing(_broke_off())
            return reply.headers
    except exceptions.SSLError:
        cause = phrase("its certificate is not trusted. If your network has its own, name it in REQUESTS_CA_BUNDLE.")
        raise DownloadError(address, cause) from None
    except exceptions.ProxyError:
        raise Passing(_proxy_refuses()) from None
    except (exceptions.ChunkedEncodingError, exceptions.ContentDecodingError):
        raise Passing(_broke_off()) from None
    except exceptions.RequestException:  # its words may hold the proxy's password
        raise Passing(phrase("the server does not answer. Check the connection and the proxy.")) from None


def _check_status(address: str, reply: "requests.Response") -> None:
    from urllib3.exceptions import InvalidHeader
    from urllib3.util import Retry

    status = reply.status_code
    if status in _PASSING:
        wait = _BUSY_PAUSE if status == 429 else 0.0
        with suppress(InvalidHeader):
            wait = Retry().parse_retry_after(reply.headers.get("Retry-After", ""))
        raise Passing(phrase("the server is busy or out of order (HTTP {status}). Try later.", status=status), wait)
    if status == 404:
        raise NotFound(address)
    if status == 407:
        raise DownloadError(address, _proxy_refuses())
    if status not in (200, 206):
        raise DownloadError(address, phrase("the server refuses (HTTP {status}).", status=status))


def _broke_off() -> Phrase:
    return phrase("the reply broke off before its end. Try again.")


def _proxy_refuses() -> Phrase:
    return phrase("the proxy does not answer, or refuses. Check its address and password.")
