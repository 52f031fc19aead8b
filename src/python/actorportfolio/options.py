"""The keyword options, for editors and type checkers.

Each is the command line's option with underscores for dashes, and `from_` and `lambda_` end in one. None leaves an
option out. The server checks the values, and `actorportfolio optimize --help` explains them.
"""
from __future__ import annotations

import datetime
import os
from typing import Any, Iterable, Mapping, Sequence, TypedDict, Union

import pandas as pd

Path = Union[str, "os.PathLike[str]"]

Rate = Union[float, str]
"""A fraction such as 0.08, or a text such as "8%"."""

Table = Union[pd.DataFrame, pd.Series, Mapping[Any, Any], Path]
"""What the command line takes as a file. The index names the assets."""

Data = Union[pd.DataFrame, pd.Series, Path, Sequence[Union[pd.DataFrame, pd.Series, Path]], None]
"""Prices or returns, with a row for each date. Several are joined on their dates."""

Grid = Mapping[str, Iterable[Any]]
"""The values to compare for each option."""


class InspectOptions(TypedDict, total=False):
    """How the data is read, and how its market is estimated."""

    returns: bool | None
    percent: bool | None
    date_order: str | None
    decimal: str | None
    sheet: str | int | None
    from_: datetime.date | str | None
    to: datetime.date | str | None
    assets: Iterable[Any] | None
    exclude: Iterable[Any] | None
    periods_per_year: int | None
    missing: str | None
    mean: str | None
    covariance: str | pd.DataFrame | None
    half_life: float | None
    factors: int | None
    risk_aversion: float | None
    views: Table | None
    means: Table | None
    covariance_file: Table | None
    benchmark: Table | None
    benchmark_weights: Table | None
    marr: Rate | None
    risk_free: Rate | None


class _Problem(InspectOptions, total=False):
    objective: str | None
    marr_screen: bool | None
    confidence: Rate | None
    l2: float | None
    shrinkage: Rate | None
    trade_penalty: Rate | None
    risk_budgets: Table | None
    min_assets: int | None
    max_assets: int | None
    min_weight: Rate | None
    max_weight: Rate | None
    min_return: Rate | None
    groups: Table | tuple[Table, Table] | None
    holdings: Table | None
    max_turnover: Rate | None
    max_trades: int | None
    bounds: Table | None
    exposures: Table | None
    cash: Rate | None
    max_short: Rate | None
    net: Rate | None
    max_gross: Rate | None
    max_risk: Rate | None
    max_tracking_error: Rate | None


class _Search(_Problem, total=False):
    algorithm: str | None
    seed: int | None
    chains: int | None
    islands: int | None
    team: Sequence[Mapping[str, Any]] | Path | None
    topology: str | None
    migrants: int | None
    emigrants: str | None
    replacement: str | None
    exchange_every: int | None
    epochs: int | None
    time_limit: float | None
    patience: int | None
    proof_nodes: int | None
    gap: Rate | None
    trace: bool | None


class _PaperMethods(_Search, total=False):
    move_size: Rate | None
    initial_temperature: float | None
    final_temperature: float | None
    cooling: float | None
    chain_length: int | None
    max_chain_length: int | None
    chain_growth: float | None
    initial_acceptance: float | None
    final_acceptance: float | None
    exploration: float | None
    pilot_runs: int | None
    pilot_initial_temperature: float | None
    pilot_final_temperature: float | None
    pilot_chain_length: int | None
    tolerance_decay: float | None
    tolerance_decay_start: Rate | None
    thresholds: int | None
    threshold_moves: int | None
    population: int | None
    generations: int | None
    mutation_rate: Rate | None
    gain_tolerance: float | None


class _OnePortfolio(_PaperMethods, total=False):
    lambda_: Rate | None
    gilli_samples: int | None
    cost: Rate | None


class _Validation(TypedDict, total=False):
    validate: bool | None
    folds: int | None


class OptimizeOptions(_OnePortfolio, _Validation, total=False):
    """The options of `optimize`."""

    budget: float | None
    lot_size: float | None


class FrontierOptions(_PaperMethods, total=False):
    """The options of `frontier`."""

    points: int | None
    spacing: str | None


class BacktestOptions(_OnePortfolio, total=False):
    """The options of `backtest`."""

    window: int | None
    step: int | None
    rebalance: str | None
    borrow_cost: Rate | None


class ExperimentOptions(BacktestOptions, _Validation, total=False):
    """The options that all cells of an experiment share."""
