"""Exceptions and warnings. Their messages are the command line's, so `--max-assets` stands for `max_assets`."""
from __future__ import annotations

import os
import sys
import warnings
from types import FrameType
from typing import Any, Iterable, Mapping


class ActorPortfolioError(Exception):
    """The base of every error of this package."""


class InputError(ActorPortfolioError, ValueError):
    """The data or an option is at fault, or no portfolio meets the limits."""


class NotFoundError(ActorPortfolioError, LookupError):
    """There is no such experiment."""


class AccessError(ActorPortfolioError):
    """The token is wrong or only reads, or the server does not answer to this host name."""


class BusyError(ActorPortfolioError):
    """The server has stayed at its limit of solves for longer than the client waits."""


class UnavailableError(ActorPortfolioError, ConnectionError):
    """The server or its cluster cannot be started or reached."""


class ExperimentError(ActorPortfolioError):
    """An experiment has stopped short of its end."""


class ActorPortfolioWarning(UserWarning):
    """Something to know about the data or the result, such as that an asset was left out."""


_ERROR_BY_STATUS: dict[int, type[ActorPortfolioError]] = {
    400: InputError,
    401: AccessError,
    403: AccessError,
    404: NotFoundError,
    409: InputError,
    413: InputError,
    429: BusyError,
    502: UnavailableError,
    503: UnavailableError,
    504: UnavailableError,
}


def error_for(problem: Mapping[str, Any]) -> ActorPortfolioError:
    """The exception for one of the server's problems. Warnings that may explain it are given first."""
    warn(problem.get("warnings", []))
    return _ERROR_BY_STATUS.get(problem["status"], ActorPortfolioError)(problem["detail"])


def warn(messages: Iterable[str]) -> None:
    """Gives each warning once, at the caller's own line."""
    for message in dict.fromkeys(messages):
        warnings.warn(message, ActorPortfolioWarning, stacklevel=_levels_to_caller())


def _levels_to_caller() -> int:
    package = os.path.dirname(__file__)
    frame: FrameType | None = sys._getframe(1)
    levels = 1
    while frame is not None and os.path.dirname(frame.f_code.co_filename) == package:
        frame = frame.f_back
        levels += 1
    return levels
