"""An experiment on a server, which can be followed and steered."""
from __future__ import annotations

import contextlib
import dataclasses
import json
import urllib.parse
from typing import Any, Callable

from ._arguments import Labels
from ._http import Server
from ._progress import Progress
from .errors import UnavailableError, warn
from .experiment_results import ExperimentResults
from .reported import Answer


@dataclasses.dataclass(frozen=True)
class ExperimentStatus:
    """How far an experiment is."""

    status: str
    """queued, running, paused, finished, cancelled or failed."""

    runs_done: int
    runs_total: int
    runs_failed: int
    seconds_left: float | None
    best: float | None

    note: str | None
    """Why it waits, or why it failed."""

    json: dict[str, Any] = dataclasses.field(repr=False)
    """Everything, with the workers, the running teams and their migrations."""

    @property
    def is_going(self) -> bool:
        return self.status in ("queued", "running")


class Experiment:
    """An experiment by its id. Each method asks the server."""

    def __init__(self, server: Callable[[], Server], id: str, labels: Labels | None = None) -> None:
        self.id = id
        self._server = server
        self._labels = labels or {}
        self._path = f"/api/v1/experiments/{urllib.parse.quote(id, safe='')}"

    def status(self) -> ExperimentStatus:
        return _status_of(self._server().json("GET", self._path))

    def wait(self, progress: bool | None = None) -> ExperimentStatus:
        """Follows it until it ends or is paused, through any fail-over. Ctrl-C ends only the waiting."""
        server = self._server()
        with contextlib.closing(Progress(progress)) as bar, server.events("GET", self._path + "/events") as events:
            for name, data in events:
                if name == "trouble":
                    bar.show(f"Waiting: {json.loads(data)['detail']}", None, None)
                    continue
                status = _status_of(json.loads(data))
                if not status.is_going:
                    return status
                bar.show(_describe(status), status.runs_done, status.runs_total)
        raise UnavailableError(f"The server at {server.url} hung up on experiment {self.id}. Call wait() again.")

    def results(self) -> ExperimentResults:
        """The runs that are recorded so far."""
        fields = self._server().json("GET", self._path + "/results")
        warn(fields["warnings"])
        return ExperimentResults(Answer(fields, fields["warnings"], self._labels, self._fetch_report))

    def pause(self) -> ExperimentStatus:
        """Stops work on it, keeping its results and checkpoints."""
        return self._change("pause")

    def resume(self) -> ExperimentStatus:
        return self._change("resume")

    def cancel(self) -> ExperimentStatus:
        """Ends it for good, keeping the results so far."""
        return self._change("cancel")

    def retry(self) -> ExperimentStatus:
        """Runs its failed runs again."""
        return self._change("retry")

    def delete(self) -> None:
        """Removes it from the store. It must have ended."""
        self._server().json("DELETE", self._path)

    def __repr__(self) -> str:
        return f"<Experiment {self.id}>"

    def _change(self, command: str) -> ExperimentStatus:
        return _status_of(self._server().json("POST", f"{self._path}/{command}"))

    def _fetch_report(self) -> str:
        return self._server().text("GET", self._path + "/results?format=html")


def _status_of(fields: dict[str, Any]) -> ExperimentStatus:
    return ExperimentStatus(
        status=fields["status"],
        runs_done=fields["runsDone"],
        runs_total=fields["runsTotal"],
        runs_failed=fields["runsFailed"],
        seconds_left=fields["secondsLeft"],
        best=fields["best"],
        note=fields["note"],
        json=fields,
    )


def _describe(status: ExperimentStatus) -> str:
    parts = [f"{status.runs_done:,} of {status.runs_total:,} runs"]
    if status.seconds_left is not None:
        minutes, seconds = divmod(round(status.seconds_left), 60)
        parts.append(f"about {minutes}:{seconds:02} left")
    if status.best is not None:
        parts.append(f"best {status.json['bestMeasure']} {status.best:.6g}")
    return ", ".join(parts) + (f". {status.note}" if status.note else "")
