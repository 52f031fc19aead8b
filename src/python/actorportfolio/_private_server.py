"""Starts and ends a server that only this process uses."""
from __future__ import annotations

import math
import os
import re
import secrets
import shutil
import subprocess
import sys
import tempfile
import weakref
from typing import IO, Sequence

from ._http import Server
from .errors import UnavailableError

_PROGRAM_VARIABLE = "ACTORPORTFOLIO_PROGRAM"
_STOP_SECONDS = 30
_ARGUMENTS = ["serve", "--private", "--http", "127.0.0.1:0", "--max-upload", "2000", "--log-level", "error"]


class PrivateServer:
    """A child process on a free loopback port. It ends when its standard input closes, so it cannot outlive Python."""

    def __init__(self, arguments: Sequence[str]) -> None:
        token = secrets.token_hex(24)
        self._owner = os.getpid()
        with tempfile.TemporaryFile() as log:
            self._process = _start([_find_program(), *_ARGUMENTS, *arguments], token, log)
            self._ending = weakref.finalize(self, _stop, self._process, self._owner)
            try:
                url = self._await_url(log)
            except BaseException:
                self._process.kill()
                self.stop()
                raise

        # All its solves are this process's own, so a call waits for its turn.
        self.server = Server(url, token, busy_timeout=math.inf)

    @property
    def is_usable(self) -> bool:
        """False once it has ended, and in a forked process, which needs a server of its own."""
        return os.getpid() == self._owner and self._process.poll() is None

    def stop(self) -> None:
        self._ending()

    def _await_url(self, log: IO[bytes]) -> str:
        assert self._process.stdout is not None
        with self._process.stdout as output:
            found = re.search(rb"http://[\d.]+:\d+", output.readline())
        if found:
            return found.group().decode()

        log.seek(0)
        said = log.read().decode(errors="replace").strip().removeprefix("error: ")
        cause = said or f"Check that {_PROGRAM_VARIABLE} or the PATH leads to the actorportfolio program."
        raise UnavailableError(f"The private server did not start. {cause}")


def _find_program() -> str:
    named = os.environ.get(_PROGRAM_VARIABLE)
    if named:
        return shutil.which(named) or named
    dotnet_tools = os.path.expanduser(os.path.join("~", ".dotnet", "tools"))
    found = shutil.which("actorportfolio") or shutil.which("actorportfolio", path=dotnet_tools)
    if found is None:
        raise UnavailableError(
            f"The program actorportfolio is not on the PATH. Install it, name it in {_PROGRAM_VARIABLE}, or use "
            "connect() with the URL of a running server."
        )
    return found


def _start(command: list[str], token: str, log: IO[bytes]) -> subprocess.Popen[bytes]:
    environment = {**os.environ, "ACTORPORTFOLIO_TOKEN": token, "ACTORPORTFOLIO_READ_TOKEN": ""}

    # In a group of its own, so that Ctrl-C cancels one call and leaves the server for the next.
    flags = 0
    if sys.platform == "win32":
        flags = subprocess.CREATE_NEW_PROCESS_GROUP
    try:
        return subprocess.Popen(
            command, env=environment, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log,
            start_new_session=True, creationflags=flags,
        )
    except OSError as error:
        raise UnavailableError(f"{command[0]} cannot be run: {error.strerror}. Check {_PROGRAM_VARIABLE}.") from None


def _stop(process: subprocess.Popen[bytes], owner: int) -> None:
    assert process.stdin is not None
    process.stdin.close()
    if os.getpid() != owner:
        return
    if sys.platform != "win32":
        # A forked process may still hold the pipe open.
        process.terminate()
    try:
        process.wait(_STOP_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
