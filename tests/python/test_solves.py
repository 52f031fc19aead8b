"""The four solves give the command line's bits, as pandas objects."""
from __future__ import annotations

import html
import math
import os
import pathlib
import pickle
import sys
import types
from typing import Any

import numpy as np
import pandas as pd
import pytest
from support import EXAMPLES, ROOT, printed, read_prices, timeless

import actorportfolio as ap

MEXICAN = ROOT.parent / "shared" / "data" / "bmv-2017-2018.csv"


def test_optimize(prices: pd.DataFrame) -> None:
    result = ap.optimize(prices, marr="4%", max_assets=6, min_weight=0.05, seed=None)

    expected = printed("optimize", "prices.csv", "--marr=4%", "--max-assets=6", "--min-weight=5%")
    assert timeless(result.json) == expected
    assert list(result.weights.items()) == list(expected["weights"].items())
    assert (result.value, result.risk, result.status) == (expected["value"], expected["risk"], "optimal")
    assert isinstance(result.value, float) and math.isnan(result.turnover) and result.orders is None


@pytest.mark.skipif(not MEXICAN.exists() and os.environ.get("CI") != "true", reason="Needs ../shared/data.")
def test_the_mexican_market() -> None:
    result = ap.optimize(read_prices(MEXICAN), marr=0.08, algorithm="taipo", seed=7)

    assert timeless(result.json) == printed("optimize", MEXICAN, "--marr=8%", "--algorithm=taipo", "--seed=7")


def test_every_bit_of_computed_returns_arrives(prices: pd.DataFrame, tmp_path: pathlib.Path) -> None:
    returns = prices.pct_change().dropna() / 3
    returns.to_csv(tmp_path / "returns.csv", float_format="%.17g")

    result = ap.optimize(returns, returns=True)

    assert timeless(result.json) == printed("optimize", tmp_path / "returns.csv", "--returns")


def test_frontier(prices: pd.DataFrame) -> None:
    frontier = ap.frontier(prices, points=4, spacing="return", max_assets=5)

    expected = printed("frontier", "prices.csv", "--points=4", "--spacing=return", "--max-assets=5")
    assert timeless(frontier.json) == expected
    assert list(frontier.points["expected_return"]) == [point["expectedReturn"] for point in expected["points"]]
    held = frontier.weights.loc[2]
    assert held[held != 0].to_dict() == expected["points"][2]["weights"] == frontier.portfolios[2].weights.to_dict()


def test_backtest(prices: pd.DataFrame) -> None:
    backtest = ap.backtest(prices, window=252, step=42, cost=0.001)

    expected = printed("backtest", "prices.csv", "--window=252", "--step=42", "--cost=0.1%")
    assert timeless(backtest.json) == expected
    assert backtest.summary.loc["equal_weight", "max_drawdown"] == expected["equalWeight"]["maxDrawdown"]
    assert backtest.wealth.loc[prices.index[-1], "out_of_sample"] == expected["wealth"][-1]["outOfSample"]
    assert list(backtest.weights.index) == list(prices.index[252::42])


def test_inspect(prices: pd.DataFrame) -> None:
    market = ap.inspect(prices, from_=prices.index[100], exclude=prices.columns[:2])

    assert market.json == printed("inspect", "prices.csv", f"--from={prices.index[100].date()}", "--exclude=BAN1,ENE1")
    assert market.assets["last"].equals(prices.iloc[-1, 2:].rename_axis("asset"))


def test_orders_validation_and_traces_are_tables(prices: pd.DataFrame) -> None:
    bought = ap.optimize(prices, max_assets=3, budget=100_000, validate=True, folds=3)
    team: list[dict[str, object]] = [{"algorithm": "genpo", "population": 10}, {"algorithm": "saipo"}]
    traced = ap.optimize(prices, team=team, exchange_every=2, epochs=6, trace=True)

    assert bought.orders is not None and set(bought.orders.index) == set(bought.weights.index)
    assert bought.validation is not None and bought.validation["folds"] == 3
    assert traced.trace is not None and set(traced.trace["kind"]) == {"island", "chain"}
    assert traced.migrations is not None and set(traced.migrations["to"]) == {0, 1}


def test_a_refusal_is_an_exception_with_the_programs_message(prices: pd.DataFrame) -> None:
    with pytest.raises(ap.InputError, match=r"There is no option 'max-asets'\. Did you mean 'max-assets'\?"):
        ap.optimize(prices, max_asets=3)  # type: ignore[call-arg]
    with pytest.raises(ValueError, match="--max-weight"):
        ap.optimize(prices, max_assets=2, max_weight=0.1)


def test_a_warning_is_a_python_warning_at_the_callers_line(prices: pd.DataFrame) -> None:
    prices.iloc[:300, 0] = np.nan

    with pytest.warns(ap.ActorPortfolioWarning, match="Left out BAN1") as caught:
        result = ap.optimize(prices)

    assert [warning.filename for warning in caught] == [__file__]
    assert result.warnings == [str(caught[0].message)]


def test_a_warning_that_explains_a_refusal_comes_before_it(prices: pd.DataFrame) -> None:
    prices.iloc[:300, 0] = np.nan

    with pytest.warns(ap.ActorPortfolioWarning, match="Left out BAN1"), pytest.raises(ap.InputError):
        ap.optimize(prices, min_assets=47, min_weight=0.01)


def test_a_notebook_shows_the_report(prices: pd.DataFrame, tmp_path: pathlib.Path) -> None:
    result = ap.optimize(prices, max_assets=4)

    shown = result._repr_html_()
    result.save_report(tmp_path / "report.html")

    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert f"{result.sharpe:.3f}"[:-1] in page and "<svg" in page
    assert shown is not None and shown.startswith("<iframe sandbox ") and html.escape(page) in shown


def test_a_pickled_result_keeps_a_report_that_was_made(prices: pd.DataFrame) -> None:
    quick, asked, timed = pickle.loads(pickle.dumps([
        ap.optimize(prices), ap.optimize(prices, report=True), ap.optimize(prices, time_limit=60),
    ]))

    assert quick.weights.equals(asked.weights) and quick._repr_html_() is None
    assert "<svg" in asked.to_html() and "<svg" in timed.to_html()


def test_in_a_notebook_long_work_shows_progress_and_brings_its_report(
    prices: pd.DataFrame, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    import tqdm.auto  # noqa: F401  It must choose its kind of bar before the notebook is made up.
    ipython: Any = types.SimpleNamespace(get_ipython=lambda: types.SimpleNamespace(kernel=object()))
    monkeypatch.setitem(sys.modules, "IPython", ipython)

    # Several times the half second after which work counts as long.
    frontier = ap.frontier(EXAMPLES / "prices.csv", points=2, algorithm="genpo", generations=60_000, patience=60_000)

    assert "of 2 points" in capsys.readouterr().err
    assert "<svg" in pickle.loads(pickle.dumps(frontier)).to_html()
