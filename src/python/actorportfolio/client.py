"""The client, whose methods are also the package's functions."""
from __future__ import annotations

import contextlib
import secrets
import threading
import urllib.parse
from typing import TYPE_CHECKING, Any

import pandas as pd

from . import _frames
from ._arguments import labels_of
from ._http import Server
from ._private_server import PrivateServer
from ._solving import solve
from ._spec import experiment_form
from .errors import ExperimentError, NotFoundError, warn
from .experiment_handle import Experiment
from .experiment_results import ExperimentResults
from .options import (
    BacktestOptions,
    Data,
    ExperimentOptions,
    FrontierOptions,
    Grid,
    InspectOptions,
    OptimizeOptions,
    Path,
)
from .results import Backtest, Frontier, Market, Portfolio

if TYPE_CHECKING:
    from typing_extensions import Unpack

_LONGEST_PAGE = 500


class Client:
    """A private server, which starts with the first call and ends with `close` or with Python.

    `data` is a DataFrame with a row for each date and a column for each asset, a path, or a list of them. Options are
    those of the command line, such as `max_assets=10` or `marr="8%"`. `progress` shows or hides the bar, and
    `report=True` makes the report along with the result. Ctrl-C cancels the work. Any thread may call.
    """

    def __init__(self, *, store: Path | None = None, threads: int | None = None) -> None:
        """`store` and `threads` are those of `actorportfolio serve`."""
        given = {"--store": store, "--threads": threads}
        self._arguments = [f"{option}={value}" for option, value in given.items() if value is not None]
        self._private: PrivateServer | None = None
        self._lock = threading.Lock()

    def optimize(
        self, data: Data = None, *, progress: bool | None = None, report: bool | None = None,
        **options: Unpack[OptimizeOptions],
    ) -> Portfolio:
        """Finds one portfolio. With `means` and `covariance` as tables, it needs no data."""
        return Portfolio(solve(self._server, "optimize", data, options, progress, report))

    def frontier(
        self, data: Data = None, *, progress: bool | None = None, report: bool | None = None,
        **options: Unpack[FrontierOptions],
    ) -> Frontier:
        """Traces the efficient frontier, with or without limits."""
        return Frontier(solve(self._server, "frontier", data, options, progress, report))

    def backtest(
        self, data: Data, *, progress: bool | None = None, report: bool | None = None,
        **options: Unpack[BacktestOptions],
    ) -> Backtest:
        """Walks a strategy forward through the data. It needs `window`, and `step` or `rebalance`."""
        return Backtest(solve(self._server, "backtest", data, options, progress, report))

    def inspect(self, data: Data = None, *, progress: bool | None = None, **options: Unpack[InspectOptions]) -> Market:
        """Shows what is read from the data: dates, assets, returns and risks."""
        return Market(solve(self._server, "inspect", data, options, progress, report=False))

    def submit(
        self, data: Data = None, *, grid: Grid | None = None, repetitions: int | None = None, name: str | None = None,
        id: str | None = None, **options: Unpack[ExperimentOptions],
    ) -> Experiment:
        """Starts an experiment, with a cell for each combination in `grid`. `data` may be an experiment file."""
        form = experiment_form(data, grid, {"name": name, "repetitions": repetitions}, options)
        if id is not None:
            form.add_text("id", id)
        status = self._server().json("POST", "/api/v1/experiments", form)
        warn(status["warnings"])
        return Experiment(self._server, status["id"], labels_of(data, options))

    def run_experiment(
        self, data: Data = None, *, grid: Grid | None = None, repetitions: int | None = None, name: str | None = None,
        id: str | None = None, progress: bool | None = None, **options: Unpack[ExperimentOptions],
    ) -> ExperimentResults:
        """Submits an experiment and waits for its results. A paused one of the same `id` goes on."""
        # With an id from the start, Ctrl-C can cancel even a submission whose answer has not come. An id that the
        # caller chose may be another experiment's until the server has accepted it.
        is_ours = not id
        id = id or secrets.token_hex(4)
        try:
            experiment = self.submit(data, grid=grid, repetitions=repetitions, name=name, id=id, **options)
            is_ours = True
            if experiment.status().status == "paused":
                experiment.resume()
            status = experiment.wait(progress)
        except KeyboardInterrupt:
            if is_ours:
                with contextlib.suppress(NotFoundError):
                    Experiment(self._server, id).cancel()
            raise
        if status.status != "finished":
            raise ExperimentError(
                f"Experiment {id} is {status.status} after {status.runs_done} of {status.runs_total} runs, which "
                f"experiment('{id}').results() gives. {status.note or ''}".rstrip()
            )
        return experiment.results()

    def experiment(self, id: str) -> Experiment:
        """An experiment that is in the store, whoever submitted it."""
        experiment = Experiment(self._server, id)
        experiment.status()
        return experiment

    def experiments(self, limit: int | None = 100) -> pd.DataFrame:
        """The newest experiments by id. None lists them all."""
        listed: list[dict[str, Any]] = []
        while limit is None or len(listed) < limit:
            size = _LONGEST_PAGE if limit is None else min(_LONGEST_PAGE, limit - len(listed))
            page = self._server().json("GET", f"/api/v1/experiments?offset={len(listed)}&limit={size}")
            listed += page
            if len(page) < size:
                break

        # One that is submitted meanwhile moves the others down, and a row would come twice.
        return _frames.dated_frame(listed).drop_duplicates("id").set_index("id") if listed else pd.DataFrame()

    def nodes(self) -> pd.DataFrame:
        """The nodes by address, with their load and memory."""
        nodes = self._server().json("GET", "/api/v1/cluster")["nodes"]
        table = _frames.frame({**node, "roles": ",".join(node["roles"]), **(node["usage"] or {})} for node in nodes)
        return table.drop(columns="usage", errors="ignore").set_index("address") if nodes else table

    def dashboard_url(self) -> str:
        """A link to the server's dashboard. It holds the token, so keep it out of what you share."""
        server = self._server()
        return f"{server.url}/#token={urllib.parse.quote(server.token, safe='')}"

    def close(self) -> None:
        """Ends the private server, which pauses its experiments. A later call starts another."""
        with self._lock:
            if self._private is not None:
                self._private.stop()
                self._private = None

    def __enter__(self) -> Client:
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def _server(self) -> Server:
        with self._lock:
            if self._private is None or not self._private.is_usable:
                self._private = PrivateServer(self._arguments)
            return self._private.server
