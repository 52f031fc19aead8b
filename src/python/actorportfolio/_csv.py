"""Writes pandas objects as the files that the command line reads, with every bit of every number."""
from __future__ import annotations

import csv
import io
from typing import Any, Container, Iterable

import numpy as np
import pandas as pd

from .errors import InputError

# What the numbers of a Series mean, by the option that it is given for.
_VALUE_HEADINGS = {
    "means": "return",
    "views": "return",
    "groups": "group",
    "holdings": "weight",
    "benchmark-weights": "weight",
    "risk-budgets": "budget",
}

# Here a Series may say something else by its name, such as "shares" or "market cap".
_NAMED_BY_SERIES = {"holdings", "bounds", "exposures", "benchmark-weights"}

_ROW_HEADINGS = {"views": "view", "group limits": "group"}

# An index of whole numbers from here on holds dates, as 202401 or 20240102, rather than the numbers of rows.
_EARLIEST_NUMERIC_DATE = 180001


def history(table: pd.DataFrame | pd.Series) -> bytes:
    """Prices or returns, with a row for each date."""
    frame = table.to_frame("series" if table.name is None else table.name) if isinstance(table, pd.Series) else table
    if frame.empty:
        raise InputError("The DataFrame is empty. Give it a row for each date and a column for each asset.")

    is_plain = frame.columns.nlevels == 1 and frame.index.nlevels == 1
    is_numeric = all(dtype.kind in "fiu" for dtype in frame.dtypes)
    if not is_plain or not is_numeric or _may_have_date_column(frame):
        return _whole_frame(frame, with_index=not _counts_rows(frame.index))

    # Three times as quick as to_csv, which would take most of a small call.
    heading, labels = _row_labels(frame.index)
    rows = frame.to_numpy(dtype=np.float64, na_value=np.nan).tolist()
    cells = (",".join(map(repr, row)).replace("nan", "") for row in rows)
    body = "".join(f"{label},{row}\n" for label, row in zip(labels, cells))
    return (_record([heading, *frame.columns]) + body).encode()


def by_asset(option: str, table: pd.DataFrame | pd.Series, assets: Container[str]) -> bytes:
    """The file of an option such as `holdings` or `bounds`. `assets` has the data's names, which may be numbers."""
    has_labels = not _counts_rows(table.index) or all(str(label) in assets for label in table.index)
    names_rows = has_labels or isinstance(table, pd.Series) or option == "covariance-file"
    frame = table.to_frame(_heading(option, table)) if isinstance(table, pd.Series) else table
    if names_rows and frame.index.nlevels == 1:
        frame = frame.rename_axis(index=_ROW_HEADINGS.get(option, "asset"))
    return _whole_frame(frame, names_rows)


def _heading(option: str, series: pd.Series) -> str:
    if option in _NAMED_BY_SERIES and isinstance(series.name, str):
        return series.name
    if option not in _VALUE_HEADINGS:
        raise InputError(f"'{option}' takes a DataFrame, whose columns say what the numbers are.")
    return _VALUE_HEADINGS[option]


def _whole_frame(frame: pd.DataFrame, with_index: bool) -> bytes:
    text: str = frame.to_csv(index=with_index, lineterminator="\n")
    return text.encode()


def _counts_rows(index: pd.Index) -> bool:
    return bool(index.name is None and index.dtype.kind in "iu" and not (index >= _EARLIEST_NUMERIC_DATE).all())


def _may_have_date_column(frame: pd.DataFrame) -> bool:
    """Dates such as 20240102 are whole numbers, and must stay so."""
    return _counts_rows(frame.index) and frame.dtypes.iloc[0].kind in "iu" and isinstance(frame.columns[0], str)


def _row_labels(index: pd.Index) -> tuple[str, list[str]]:
    if isinstance(index, pd.PeriodIndex):
        index = index.to_timestamp(how="end").normalize()
    if isinstance(index, pd.DatetimeIndex):
        # The exchange's own date counts, whatever the date is in UTC.
        local = index.tz_localize(None).to_numpy()
        return "date", np.datetime_as_string(local, unit="D" if index.is_normalized else "s").tolist()
    if _counts_rows(index):
        # Without a heading in words, columns that are named by numbers would pass for a row of data.
        return "period", [str(row + 1) for row in range(len(index))]
    return str(index.name or "date"), [_record([label]).rstrip("\n") for label in index]


def _record(cells: Iterable[Any]) -> str:
    line = io.StringIO()
    csv.writer(line, lineterminator="\n").writerow(cells)
    return line.getvalue()
