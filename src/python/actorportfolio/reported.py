"""What all results share: their JSON, their warnings and their report."""
from __future__ import annotations

import dataclasses
import html
import pathlib
from typing import Any, Callable

from ._arguments import Labels
from .errors import ActorPortfolioError
from .options import Path


@dataclasses.dataclass
class Answer:
    """A result as it came from the server."""

    fields: dict[str, Any]
    warnings: list[str]
    labels: Labels = dataclasses.field(default_factory=dict)
    report: str | Callable[[], str] | None = None
    """The page, or the way to get it."""

    def __getstate__(self) -> dict[str, Any]:
        """A pickled result is cut off from its server."""
        return {**self.__dict__, "report": None if callable(self.report) else self.report}


class Result:
    """The base of every result."""

    def __init__(self, answer: Answer) -> None:
        self._answer = answer

    @property
    def json(self) -> dict[str, Any]:
        """Everything, as the command line's `--format json` gives it."""
        return self._answer.fields

    @property
    def warnings(self) -> list[str]:
        return self._answer.warnings


class Reported(Result):
    """A result with a report, which is what a notebook shows of it."""

    def to_html(self) -> str:
        """The report, as one page that loads nothing."""
        if callable(self._answer.report):
            self._answer.report = self._answer.report()
        if self._answer.report is None:
            raise ActorPortfolioError(
                "This result has no report: it is a part of another, or was pickled without one. "
                "report=True makes the report along with a result."
            )
        return self._answer.report

    def save_report(self, path: Path) -> None:
        pathlib.Path(path).write_text(self.to_html(), encoding="utf-8")

    def _repr_html_(self) -> str | None:
        if self._answer.report is None:
            return None

        # In a frame, its styles leave the notebook's alone.
        return (
            f'<iframe sandbox title="Report" srcdoc="{html.escape(self.to_html())}" '
            'style="width: 100%; height: 720px; border: 0; resize: vertical"></iframe>'
        )
