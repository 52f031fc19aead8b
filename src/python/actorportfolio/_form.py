"""A multipart form of texts and files."""
from __future__ import annotations

import os
import pathlib
import secrets
import urllib.parse

from .errors import InputError, warn


class Form:
    """The body of a request. It holds its files' content, so that it can be sent again."""

    def __init__(self) -> None:
        self._boundary = secrets.token_hex(16)
        self._parts: list[bytes] = []
        self._contents: dict[str, bytes] = {}

    @property
    def content_type(self) -> str:
        return f"multipart/form-data; boundary={self._boundary}"

    def encode(self) -> bytes:
        return b"".join([*self._parts, f"--{self._boundary}--\r\n".encode()])

    def add_text(self, field: str, text: str) -> None:
        self._add_part(f'name="{field}"', text.encode())

    def add_file(self, field: str, name: str, content: bytes) -> str:
        """Returns the name that it goes by, which has a number if another file has taken its own."""
        stem, extension = os.path.splitext(name)
        number = 1
        while self._contents.setdefault(name, content) != content:
            number += 1
            name = f"{stem}-{number}{extension}"
        quoted = urllib.parse.quote(name, safe="")
        self._add_part(f"name=\"{field}\"; filename*=UTF-8''{quoted}", content)
        return name

    def add_path(self, field: str, path: pathlib.Path, name: str | None = None) -> str:
        """Adds a file, or every file of a folder. Returns the name that it goes by."""
        name = name or os.path.basename(os.path.abspath(path))
        if not path.is_dir():
            return self.add_file(field, name, read_file(path))

        entries = sorted(entry for entry in path.iterdir() if not entry.name.startswith("."))
        warn(f"Passed over the folder {entry}. To read it, name it as well." for entry in entries if entry.is_dir())
        files = [entry for entry in entries if not entry.is_dir()]
        if not files:
            raise InputError(f"The folder {path} has no files. Name the files, or the folder that holds them.")
        for file in files:
            self.add_file(field, f"{name}/{file.name}", read_file(file))
        return name

    def _add_part(self, disposition: str, content: bytes) -> None:
        head = f"--{self._boundary}\r\nContent-Disposition: form-data; {disposition}\r\n\r\n"
        self._parts += [head.encode(), content, b"\r\n"]


def read_file(path: pathlib.Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"The file {path} cannot be read: {error.strerror}. Check the path.") from None
