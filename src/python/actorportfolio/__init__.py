"""Portfolios under holding limits, buy-ins and downside risk, with DataFrames in and out.

>>> import actorportfolio as ap
>>> result = ap.optimize(prices, max_assets=10)
>>> result.weights

The functions here share one private server, which starts with the first call and ends with Python. If
ACTORPORTFOLIO_URL is set they use that server instead. `connect` gives a client of any other.
"""
from .client import Client
from .errors import (
    AccessError,
    ActorPortfolioError,
    ActorPortfolioWarning,
    BusyError,
    ExperimentError,
    InputError,
    NotFoundError,
    UnavailableError,
)
from .experiment_handle import Experiment, ExperimentStatus
from .experiment_results import ExperimentResults
from .remote import DefaultClient, connect
from .results import Backtest, Frontier, Market, Portfolio

__version__ = "0.2.0"

_default = DefaultClient()

optimize = _default.optimize
frontier = _default.frontier
backtest = _default.backtest
inspect = _default.inspect
run_experiment = _default.run_experiment
submit = _default.submit
experiment = _default.experiment
experiments = _default.experiments
nodes = _default.nodes
dashboard_url = _default.dashboard_url
close = _default.close

__all__ = [
    "AccessError", "ActorPortfolioError", "ActorPortfolioWarning", "Backtest", "BusyError", "Client", "Experiment",
    "ExperimentError", "ExperimentResults", "ExperimentStatus", "Frontier", "InputError", "Market", "NotFoundError",
    "Portfolio", "UnavailableError", "backtest", "close", "connect", "dashboard_url", "experiment", "experiments",
    "frontier", "inspect", "nodes", "optimize", "run_experiment", "submit",
]
