"""pandas objects, as people have them, mean what the same files mean."""
from __future__ import annotations

import json
import pathlib
from typing import Any, Callable

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES, fetch, printed, read_prices

import actorportfolio as ap
from actorportfolio import _arguments, options

SHAPES: dict[str, Callable[[pd.DataFrame], Any]] = {
    "dates in a column": lambda prices: prices.reset_index(),
    "dates as text": lambda prices: prices.set_axis(prices.index.strftime("%Y-%m-%d")),
    "dates as numbers": lambda prices: prices.set_axis(prices.index.strftime("%Y%m%d").astype(int).rename(None)),
    "numbers in a column": lambda prices: prices.set_axis(prices.index.strftime("%Y%m%d").astype(int)).reset_index(),
    "a time zone": lambda prices: prices.tz_localize("Asia/Tokyo"),
    "closing times": lambda prices: prices.set_axis(prices.index + pd.Timedelta(hours=16)),
    "periods": lambda prices: prices.to_period("D"),
    "newest first": lambda prices: prices[::-1],
    "nullable floats": lambda prices: prices.astype("Float64"),
    "fields above tickers": lambda prices: pd.concat({"Close": prices, "Volume": prices * 1000}, axis="columns"),
    "a row for each price": lambda prices: prices.stack().rename_axis(["date", "ticker"]).rename("close"),
    "a frame and a series": lambda prices: [prices.iloc[:, :-1], prices.iloc[:, -1]],
    "a path": lambda _: EXAMPLES / "prices.csv",
}


@pytest.mark.filterwarnings("ignore:Prices were read from the column")
@pytest.mark.parametrize("shape", SHAPES)
def test_each_shape_gives_the_same_market(prices: pd.DataFrame, shape: str) -> None:
    market = ap.inspect(SHAPES[shape](prices))

    expected = ap.inspect(prices)
    assert market.assets.equals(expected.assets) and market.summary.equals(expected.summary)


@pytest.mark.parametrize("labels", [[7203, 6758, 9984], ["A,b", 'say "x"', "日本"], ["LOW", "OPEN", "NA"]])
def test_weights_come_back_under_the_frames_own_labels(prices: pd.DataFrame, labels: list[Any]) -> None:
    three = prices.iloc[:, :3]

    weights = ap.optimize(three.set_axis(labels, axis="columns"), objective="risk-parity").weights

    assert list(weights[labels]) == list(ap.optimize(three, objective="risk-parity").weights[three.columns])


def test_a_table_may_name_assets_by_numbers(prices: pd.DataFrame) -> None:
    numbered = prices.set_axis(range(7200, 7247), axis="columns")

    result = ap.optimize(numbered, bounds=pd.DataFrame({"min": [0.3]}, index=[7203]))

    assert result.weights[7203] == pytest.approx(0.3)


def test_a_frame_without_any_labels_loses_no_row(prices: pd.DataFrame) -> None:
    returns = prices.pct_change().dropna()

    market = ap.inspect(pd.DataFrame(returns.to_numpy()), returns=True, periods_per_year=252)

    assert list(market.assets.index) == list(range(47))
    assert np.allclose(market.assets["expected_return"], 252 * returns.mean(), rtol=1e-12)


@pytest.mark.filterwarnings("ignore:Prices were read from the column")
def test_a_folder_is_read_as_on_the_command_line(prices: pd.DataFrame, tmp_path: pathlib.Path) -> None:
    for name in ("PE&OLES", "año 1"):
        prices["BAN1" if name == "año 1" else "BAN2"].rename("Close").to_csv(tmp_path / f"{name}.csv")

    assert ap.inspect(tmp_path).json["series"] == printed("inspect", tmp_path)["series"]


def test_own_moments_need_no_data() -> None:
    covariance = pd.DataFrame([[0.0256, 0.0016], [0.0016, 0.0025]])

    weights = ap.optimize(means={0: 0.07, 1: 0.03}, covariance=covariance).weights

    tangency = np.linalg.solve(covariance, [0.07, 0.03])
    assert np.allclose(weights.sort_index(), tangency / tangency.sum())


@pytest.mark.parametrize("option, table, file", [
    ("holdings", {"BAN1": 0.5, "ENE1": 0.5}, "asset,weight\nBAN1,0.5\nENE1,0.5\n"),
    ("holdings", pd.Series({"BAN1": 10, "ENE1": 30}, name="shares"), "asset,shares\nBAN1,10\nENE1,30\n"),
    ("bounds", {"BAN1": {"min": 0.05}, "BAN3": {"max": 0.1}}, "asset,min,max\nBAN1,5%,\nBAN3,,10%\n"),
    ("bounds", pd.DataFrame({"ticker": ["BAN3"], "max": [0.1]}), "asset,max\nBAN3,10%\n"),
    ("views", {"BAN1": 0.5, "ENE2 - MIN1": 0.03}, "view,return\nBAN1,50%\nENE2 - MIN1,3%\n"),
    ("benchmark_weights", {"BAN1": 0.25, "ENE1": 0.75}, "asset,weight\nBAN1,25%\nENE1,75%\n"),
    (
        "groups",
        ({"BAN3": "Banks", "BAN6": "Banks"}, {"Banks": {"max": 0.2}}),
        "asset,group,max\nBAN3,Banks,20%\nBAN6,Banks,\n",
    ),
])
def test_a_table_means_what_its_file_does(
    prices: pd.DataFrame, tmp_path: pathlib.Path, option: str, table: Any, file: str
) -> None:
    (tmp_path / "table.csv").write_text(file)

    result = ap.optimize(prices, **{option: table})

    expected = printed("optimize", "prices.csv", f"--{option.replace('_', '-')}={tmp_path / 'table.csv'}")
    telling = ("weights", "turnover", "trackingError")
    assert [result.json.get(field) for field in telling] == [expected.get(field) for field in telling]


def test_a_benchmark_is_a_series_a_path_or_a_column(prices: pd.DataFrame) -> None:
    index = read_prices(EXAMPLES / "index.csv").iloc[:, 0]

    errors = {
        ap.optimize(prices, benchmark=index).tracking_error,
        ap.optimize(prices, benchmark=str(EXAMPLES / "index.csv")).tracking_error,
        ap.optimize(prices.assign(MARKET=index), benchmark="MARKET").tracking_error,
    }

    assert errors == {printed("optimize", "prices.csv", "--benchmark=index.csv")["trackingError"]}


@pytest.mark.parametrize("data, given, phrase", [
    (np.ones((9, 2)), {}, "must be a DataFrame"),
    (pd.DataFrame(), {}, "is empty"),
    ("absent.csv", {}, "absent.csv cannot be read"),
    (EXAMPLES / "prices.csv", {"marr": float("nan")}, "takes a finite number"),
    (EXAMPLES / "prices.csv", {"max_assets": [3, 4]}, "takes one number"),
    (EXAMPLES / "prices.csv", {"holdings": [0.5, 0.5]}, "takes a DataFrame, a Series, a dict or a path"),
    (EXAMPLES / "prices.csv", {"bounds": {"BAN1": 0.1}}, "whose columns say what the numbers are"),
])
def test_bad_arguments_are_explained(data: Any, given: dict[str, Any], phrase: str) -> None:
    with pytest.raises(ap.InputError, match=phrase):
        ap.optimize(data, **given)


@pytest.mark.parametrize("command", ["Optimize", "Frontier", "Backtest", "Inspect"])
def test_every_option_of_the_server_is_typed(command: str) -> None:
    schemas = json.loads(fetch(ap.dashboard_url(), "/openapi/v1.json"))["components"]["schemas"]
    files = set(schemas[f"{command}Form"]["properties"]) - {"data", "options"}

    typed = {_arguments.option_name(name) for name in getattr(options, f"{command}Options").__annotations__}

    assert files | set(schemas[f"{command}Options"]["properties"]) <= typed
    assert files <= _arguments.FILE_OPTIONS
