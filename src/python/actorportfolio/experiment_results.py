"""The results of an experiment, as tidy tables."""
from __future__ import annotations

from typing import Any, Mapping

import pandas as pd

from . import _frames
from .reported import Reported

_STATISTICS = ("mean", "median", "standardDeviation", "best")

# A run only repeats what these options say.
_ECHOED_OPTIONS = {"objective", "lambda"}


class ExperimentResults(Reported):
    """The runs that were recorded. Every table has the number of the cell, and a column for each of its options."""

    @property
    def id(self) -> str:
        return str(self.json["id"])

    @property
    def status(self) -> str:
        return str(self.json["status"])

    @property
    def cells(self) -> pd.DataFrame:
        """A row for each cell, with the statistics of its repetitions, such as mean_sharpe."""
        rows = []
        for number, cell in enumerate(self.json["cells"]):
            counts = {"runs": len(cell["runs"]), "failed": len(cell["failures"])}
            held_out = _statistics(cell["outOfSample"], "out_of_sample_") if "outOfSample" in cell else {}
            rows.append({**self._heading(number), **counts, **_statistics(cell, ""), **held_out})
        return pd.DataFrame(rows).set_index("cell")

    @property
    def runs(self) -> pd.DataFrame:
        """A row for each run that found a portfolio."""
        return self._rows_of("runs")

    @property
    def failures(self) -> pd.DataFrame:
        """A row for each run that failed, with its error."""
        return self._rows_of("failures")

    @property
    def weights(self) -> pd.DataFrame:
        """The weights of each row of `runs`."""
        return _frames.weight_frame([run for cell in self.json["cells"] for run in cell["runs"]], self._answer.labels)

    @property
    def unfinished(self) -> pd.DataFrame:
        """A row for each long proof that has not ended, with its value, bound and gap so far."""
        return _frames.frame(self.json["unfinished"])

    @property
    def unfinished_weights(self) -> pd.DataFrame:
        """The weights of each row of `unfinished`."""
        return _frames.weight_frame(self.json["unfinished"], self._answer.labels)

    @property
    def friedman(self) -> pd.DataFrame:
        """A row for each cell in each of Friedman's tests, with its rank sum and the test's p-value."""
        return _frames.frame(
            {"test": number, "metric": test["metric"], "pValue": test["pValue"], **ranked}
            for number, test in enumerate(self.json["friedman"])
            for ranked in test["cells"]
        )

    def __repr__(self) -> str:
        return f"<ExperimentResults {self.id}: {self.json['runsDone']} of {self.json['runsTotal']} runs, {self.status}>"

    def _heading(self, number: int) -> dict[str, Any]:
        return {"cell": number, **_frames.scalars(self.json["cells"][number]["options"])}

    def _rows_of(self, field: str) -> pd.DataFrame:
        # A figure that shares an option's name, such as epochs, must not take its place, or cells could not be grouped.
        options = {_frames.snake_case(option) for cell in self.json["cells"] for option in cell["options"]}
        renamed = {name: f"result_{name}" for name in options - _ECHOED_OPTIONS}
        rows = []
        for number, cell in enumerate(self.json["cells"]):
            heading = self._heading(number)
            for record in cell[field]:
                figures = {renamed.get(name, name): value for name, value in _frames.scalars(record).items()}
                rows.append({**heading, **figures})
        return pd.DataFrame(rows)


def _statistics(aggregates: Mapping[str, Any], prefix: str) -> dict[str, Any]:
    columns = {}
    for statistic in _STATISTICS:
        columns.update(_frames.scalars(aggregates[statistic], f"{prefix}{_frames.snake_case(statistic)}_"))
    return columns
