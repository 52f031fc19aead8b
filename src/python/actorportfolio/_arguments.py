"""Turns Python's arguments into the options and files of a form."""
from __future__ import annotations

import datetime
import decimal
import json
import math
import os
import pathlib
from typing import Any, Iterable, Mapping

import numpy as np
import pandas as pd

from . import _csv
from ._form import Form
from .errors import InputError
from .options import Data

FILE_OPTIONS = frozenset({
    "benchmark", "benchmark-weights", "bounds", "covariance-file", "exposures", "groups", "holdings", "means",
    "risk-budgets", "team", "views",
})

Labels = dict[str, Any]
"""The caller's own label of each asset, such as a number, by the text that the server knows it as."""


def solve_form(data: Data, options: Mapping[str, Any]) -> Form:
    form = Form()
    add_data(form, data)
    form.add_text("options", json.dumps(add_options(form, options, labels_of(data, options))))
    return form


def add_data(form: Form, data: Data) -> list[str]:
    """Returns the names of the files."""
    names = []
    for item in _items_of(data):
        if isinstance(item, (str, os.PathLike)):
            names.append(form.add_path("data", pathlib.Path(item).expanduser()))
        elif isinstance(item, (pd.DataFrame, pd.Series)):
            names.append(form.add_file("data", "data.csv", _csv.history(item)))
        else:
            raise InputError(f"The data must be a DataFrame, a path or a list of them, not {type(item).__name__}.")
    return names


def labels_of(data: Data, options: Mapping[str, Any]) -> Labels:
    tables = _items_of(data) or [options.get("covariance"), options.get("covariance_file")]
    frames = [table for table in tables if isinstance(table, pd.DataFrame)]
    return {str(label): label for frame in frames for label in frame.columns}


def add_options(form: Form, options: Mapping[str, Any], labels: Labels) -> dict[str, Any]:
    """Returns the options as JSON holds them, after adding the files among them to the form."""
    converted = {}
    for keyword, value in options.items():
        if value is None:
            continue
        option = option_name(keyword)
        if option == "covariance" and isinstance(value, pd.DataFrame):
            option = "covariance-file"
        if option in converted:
            raise InputError(f"'{option}' is given twice. Keep one of them.")
        converted[option] = add_value(form, option, value, labels)
    return converted


def add_value(form: Form, option: str, value: Any, labels: Labels) -> Any:
    if value is None:
        return None
    if option not in FILE_OPTIONS or (option == "benchmark" and _names_column(value, labels)):
        return _plain(option, value)
    if isinstance(value, (str, os.PathLike)):
        return form.add_path(option, pathlib.Path(value).expanduser())
    if option == "team":
        return form.add_file(option, "team.json", json.dumps(_team(value)).encode())
    if option == "groups" and isinstance(value, tuple) and len(value) == 2:
        members = _csv.by_asset(option, _table(option, value[0]), labels)
        limits = _csv.by_asset("group limits", _table(option, value[1]), labels)
        return form.add_file(option, "groups.csv", members + b"\n" + limits)

    table = _table(option, value)
    content = _csv.history(table) if option == "benchmark" else _csv.by_asset(option, table, labels)
    return form.add_file(option, f"{option}.csv", content)


def option_name(keyword: str) -> str:
    return keyword.rstrip("_").replace("_", "-")


def _items_of(data: Data) -> list[Any]:
    if data is None:
        return []
    return list(data) if isinstance(data, (list, tuple)) else [data]


def _names_column(benchmark: Any, labels: Labels) -> bool:
    """As on the command line, a column wins over a path that is spelled the same."""
    if not isinstance(benchmark, (str, int, np.integer)):
        return False
    return str(benchmark) in labels or not os.path.exists(os.path.expanduser(str(benchmark)))


def _table(option: str, value: Any) -> pd.DataFrame | pd.Series:
    if isinstance(value, (pd.DataFrame, pd.Series)):
        return value
    if not isinstance(value, Mapping):
        raise InputError(f"'{option}' takes a DataFrame, a Series, a dict or a path, not {type(value).__name__}.")
    has_rows = any(isinstance(row, Mapping) for row in value.values())
    return pd.DataFrame.from_dict(value, orient="index") if has_rows else pd.Series(value, dtype=object)


def _team(members: Any) -> list[dict[str, Any]]:
    if not isinstance(members, (list, tuple)) or not all(isinstance(member, Mapping) for member in members):
        raise InputError("'team' takes a path, or a list with a dict for each member, such as {'algorithm': 'saipo'}.")
    return [{option_name(key): _plain(key, value) for key, value in member.items()} for member in members]


def _plain(option: str, value: Any) -> Any:
    """A value as JSON can hold it."""
    if isinstance(value, (datetime.date, np.datetime64)):
        return pd.Timestamp(value).strftime("%Y-%m-%d")
    if isinstance(value, np.generic):
        return _plain(option, value.item())
    if isinstance(value, decimal.Decimal):
        return str(value)
    if isinstance(value, float) and not math.isfinite(value):
        raise InputError(f"'{option}' takes a finite number, not {value}. None leaves an option out.")
    if value is None or isinstance(value, (str, int, float)):
        return value
    if isinstance(value, Iterable) and option in ("assets", "exclude"):
        return [str(name) for name in (sorted(value, key=str) if isinstance(value, (set, frozenset)) else value)]
    raise InputError(f"'{option}' takes one number, text or date, not {type(value).__name__}.")
