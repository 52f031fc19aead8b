"""Clients of a server that is already running."""
from __future__ import annotations

import os
import ssl
import urllib.parse

from ._http import Server
from .client import Client
from .errors import AccessError, InputError
from .options import Path

_URL_VARIABLE = "ACTORPORTFOLIO_URL"
_TOKEN_VARIABLE = "ACTORPORTFOLIO_TOKEN"
_BUSY_TIMEOUT = 60.0


def connect(
    url: str, token: str | None = None, *, ca_file: Path | None = None, busy_timeout: float = _BUSY_TIMEOUT
) -> Client:
    """A client of a running `actorportfolio serve`.

    The token may instead be in the URL, as `serve` prints it, or in ACTORPORTFOLIO_TOKEN. `ca_file` holds a private
    authority for HTTPS. A call waits up to `busy_timeout` seconds for a server that is at its limit of solves.
    """
    server = _server_at(url, token, ca_file, busy_timeout)
    server.json("GET", "/api/v1/server")
    return _RemoteClient(server)


class DefaultClient(Client):
    """Behind the package's functions: the server in ACTORPORTFOLIO_URL, or else a private one."""

    def _server(self) -> Server:
        url = os.environ.get(_URL_VARIABLE)
        return _server_at(url, None, None, _BUSY_TIMEOUT) if url else super()._server()


class _RemoteClient(Client):
    def __init__(self, server: Server) -> None:
        super().__init__()
        self._remote = server

    def _server(self) -> Server:
        return self._remote


def _server_at(link: str, token: str | None, ca_file: Path | None, busy_timeout: float) -> Server:
    parts = urllib.parse.urlsplit(link)
    if parts.scheme not in ("http", "https") or not parts.hostname or parts.username or parts.query:
        raise InputError("A server's URL looks like http://127.0.0.1:4080, or is the link that 'serve' printed.")
    if ca_file is not None and parts.scheme != "https":
        raise InputError("ca_file has no effect without HTTPS. Give an https:// URL, or leave it out.")

    linked_token = urllib.parse.unquote(parts.fragment.partition("token=")[2])
    token = (token or linked_token or os.environ.get(_TOKEN_VARIABLE) or "").strip()
    if not token or not (token.isascii() and token.isprintable()):
        raise AccessError(f"The server needs its token. Give it as token=..., or set {_TOKEN_VARIABLE}.")

    url = f"{parts.scheme}://{parts.netloc}{parts.path.rstrip('/')}"
    return Server(url, token, busy_timeout, None if ca_file is None else _trusting(ca_file))


def _trusting(ca_file: Path) -> ssl.SSLContext:
    try:
        return ssl.create_default_context(cafile=os.fspath(ca_file))
    except OSError as error:
        raise InputError(f"ca_file cannot be read: {error.strerror}. Give a PEM file of certificates.") from None
