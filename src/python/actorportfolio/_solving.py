"""Sends one solve, and follows it to its result."""
from __future__ import annotations

import contextlib
import json
from typing import Any, Callable, Mapping

from ._arguments import labels_of, solve_form
from ._form import Form
from ._http import Server
from ._progress import Progress, in_notebook
from .errors import UnavailableError, warn
from .options import Data
from .reported import Answer

# A report costs more than a small solve. So it is made when it is first shown, by solving again with the same seed.
_REPORT_LATER = ""
_REPORT_IF_SLOW = "?also=html&also-after=500"
_REPORT_NOW = "?also=html"


def solve(
    server: Callable[[], Server],
    command: str,
    data: Data,
    options: Mapping[str, Any],
    progress: bool | None,
    report: bool | None,
) -> Answer:
    form = solve_form(data, options)
    path = f"/api/v1/{command}"
    events = _follow(server(), path + _report_query(report, options), form, progress)
    fields = json.loads(events["result"][0])
    warnings = [*fields["warnings"], *events.get("warning", [])]
    warn(warnings)

    def solve_for_report() -> str:
        return _follow(server(), path + "?format=html", form, progress)["result"][0]

    html = events["html"][0] if "html" in events else None
    return Answer(fields, warnings, labels_of(data, options), html or solve_for_report)


def _report_query(report: bool | None, options: Mapping[str, Any]) -> str:
    # A clock would stop the second solve at another portfolio.
    if report or options.get("time_limit") is not None:
        return _REPORT_NOW
    return _REPORT_IF_SLOW if report is None and in_notebook() else _REPORT_LATER


def _follow(server: Server, path: str, form: Form, progress: bool | None) -> dict[str, list[str]]:
    """The data of the events by name."""
    received: dict[str, list[str]] = {}
    with contextlib.closing(Progress(progress)) as bar, server.events("POST", path, form) as events:
        for name, data in events:
            if name == "progress":
                step = json.loads(data)
                bar.show(step["text"], step["done"], step["total"])
            else:
                received.setdefault(name, []).append(data)
    if "result" not in received:
        raise UnavailableError(f"The server at {server.url} hung up before it had a result. Try again.")
    return received
