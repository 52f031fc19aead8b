"""Turns the server's JSON into pandas objects, with Python's spelling of names."""
from __future__ import annotations

import math
import re
from typing import Any, Iterable, Mapping, Sequence

import pandas as pd

from ._arguments import Labels

_DATE_FIELDS = ("date", "from", "to", "decided", "submitted")


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).replace("-", "_").lower()


def number(value: float | None) -> float:
    return math.nan if value is None else float(value)


def scalars(record: Mapping[str, Any], prefix: str = "") -> dict[str, Any]:
    """The fields that fit a cell. A missing one is NaN, so that a column of numbers stays one."""
    return {
        prefix + snake_case(name): math.nan if value is None else value
        for name, value in record.items()
        if not isinstance(value, (dict, list))
    }


def frame(records: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    return pd.DataFrame([scalars(record) for record in records])


def dated_frame(records: Iterable[Mapping[str, Any]]) -> pd.DataFrame:
    table = frame(records)
    return table.assign(**{name: pd.to_datetime(table[name]) for name in _DATE_FIELDS if name in table})


def asset_index(names: Iterable[str], labels: Labels) -> pd.Index:
    return pd.Index([labels.get(name, name) for name in names], name="asset")


def by_asset(records: Sequence[Mapping[str, Any]], key: str, labels: Labels) -> pd.DataFrame:
    """A row for each record, under the asset that its field `key` names."""
    index = asset_index((record[key] for record in records), labels)
    return frame(records).drop(columns=key, errors="ignore").set_axis(index)


def weight_frame(portfolios: Sequence[Mapping[str, Any]], labels: Labels) -> pd.DataFrame:
    """A row for each portfolio, and a column for each asset that any of them holds."""
    table = pd.DataFrame([portfolio["weights"] for portfolio in portfolios], dtype=float).fillna(0.0)
    return table.set_axis(asset_index(table.columns, labels), axis="columns")
