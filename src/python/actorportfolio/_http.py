"""Calls a server's HTTP API."""
from __future__ import annotations

import contextlib
import dataclasses
import http.client
import json
import ssl
import time
import urllib.parse
from typing import Any, Iterator

from ._form import Form
from .errors import ActorPortfolioError, BusyError, UnavailableError, error_for

_CONNECT_SECONDS = 10
_FIRST_PAUSE_SECONDS = 0.02
_LONGEST_PAUSE_SECONDS = 1.0


@dataclasses.dataclass(frozen=True)
class Server:
    """A server's address and token. Each call has its own connection, so any thread may make one."""

    url: str
    token: str = dataclasses.field(repr=False)
    busy_timeout: float
    tls: ssl.SSLContext | None = None

    def json(self, method: str, path: str, form: Form | None = None) -> Any:
        return json.loads(self.text(method, path, form))

    def text(self, method: str, path: str, form: Form | None = None) -> str:
        with self._response(method, path, form, "*/*") as response:
            return response.read().decode()

    @contextlib.contextmanager
    def events(self, method: str, path: str, form: Form | None = None) -> Iterator[Iterator[tuple[str, str]]]:
        """The name and data of each event. Leaving the block hangs up, which makes the server drop the work."""
        with self._response(method, path, form, "text/event-stream") as response:
            yield _events_of(response)

    @contextlib.contextmanager
    def _response(self, method: str, path: str, form: Form | None, accept: str) -> Iterator[http.client.HTTPResponse]:
        deadline = time.monotonic() + self.busy_timeout
        pause = _FIRST_PAUSE_SECONDS
        while True:
            with self._exchange(method, path, form, accept) as response:
                if response.status < 300:
                    yield response
                    return
                error = _error_of(response)
            if not isinstance(error, BusyError) or time.monotonic() >= deadline:
                raise error
            time.sleep(pause)
            pause = min(2 * pause, _LONGEST_PAUSE_SECONDS)

    @contextlib.contextmanager
    def _exchange(self, method: str, path: str, form: Form | None, accept: str) -> Iterator[http.client.HTTPResponse]:
        address = urllib.parse.urlsplit(self.url)
        headers = {"Authorization": f"Bearer {self.token}", "Accept": accept}
        if form is not None:
            headers["Content-Type"] = form.content_type
        try:
            with contextlib.closing(self._connect(address)) as connection:
                # A server that refuses a body may hang up before it has all been sent. Its answer says why.
                with contextlib.suppress(BrokenPipeError, ConnectionResetError):
                    connection.request(method, address.path + path, form.encode() if form else None, headers)
                with connection.getresponse() as response:
                    yield response
        except ActorPortfolioError:
            raise
        except (OSError, http.client.HTTPException) as error:
            raise UnavailableError(
                f"The server at {self.url} does not answer: {error}. Check the URL, and that "
                "'actorportfolio serve' runs there."
            ) from None

    def _connect(self, address: urllib.parse.SplitResult) -> http.client.HTTPConnection:
        connection: http.client.HTTPConnection
        if address.scheme == "https":
            connection = http.client.HTTPSConnection(address.netloc, timeout=_CONNECT_SECONDS, context=self.tls)
        else:
            connection = http.client.HTTPConnection(address.netloc, timeout=_CONNECT_SECONDS)
        connection.connect()

        # The work itself may take any time.
        connection.sock.settimeout(None)
        return connection


def _error_of(response: http.client.HTTPResponse) -> ActorPortfolioError:
    if response.getheader("Content-Type") == "application/problem+json":
        return error_for(json.loads(response.read()))
    detail = f"The answer was {response.status} {response.reason}, from a proxy or from another program. Check the URL."
    return error_for({"status": response.status, "detail": detail})


def _events_of(response: http.client.HTTPResponse) -> Iterator[tuple[str, str]]:
    for block in _blocks_of(response):
        fields = [line.partition(": ") for line in block.decode().split("\n")]
        name = next((value for field, _, value in fields if field == "event"), "message")
        data = "\n".join(value for field, _, value in fields if field == "data")
        if name == "error":
            raise error_for(json.loads(data))
        yield name, data


def _blocks_of(response: http.client.HTTPResponse) -> Iterator[bytearray]:
    pending = bytearray()
    while chunk := response.read1(1 << 16):
        searched = max(0, len(pending) - 1)
        pending += chunk
        while (end := pending.find(b"\n\n", searched)) >= 0:
            yield pending[:end]
            del pending[:end + 2]
            searched = 0
