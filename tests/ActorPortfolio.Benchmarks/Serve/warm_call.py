"""Times the best Sharpe ratio from a DataFrame of prices to a Series of weights, by this package and by CVXOPT.

The argument is a file of daily prices.
"""
import statistics
import sys
import time
from typing import Callable

import numpy as np
import pandas as pd
from cvxopt import matrix, solvers

import actorportfolio as ap

MARR = 0.08
WARM_UP_CALLS = 10
ROUNDS = 201


def by_cvxopt(prices: pd.DataFrame) -> pd.Series:
    returns = prices.pct_change().dropna()
    count = len(returns.columns)

    # The least variance at an excess return of 1 is, once scaled, the best ratio.
    risk = matrix(2 * 252 * returns.cov().to_numpy())
    excess = matrix(252 * returns.mean().to_numpy() - MARR, (1, count))
    zeros = matrix(0.0, (count, 1))
    solved = solvers.qp(risk, zeros, matrix(-np.eye(count)), zeros, excess, matrix(1.0))
    amounts = pd.Series(list(solved["x"]), index=returns.columns)
    return amounts / amounts.sum()


def milliseconds(call: Callable[[], object]) -> float:
    started = time.perf_counter()
    call()
    return 1000 * (time.perf_counter() - started)


def main(path: str) -> None:
    prices = pd.read_csv(path, index_col=0, parse_dates=True)
    solvers.options["show_progress"] = False
    with ap.Client() as client:
        calls: dict[str, Callable[[], pd.Series]] = {
            "CVXOPT with pandas": lambda: by_cvxopt(prices),
            "optimize": lambda: client.optimize(prices, marr=MARR).weights,
            "optimize, at most 5 assets": lambda: client.optimize(prices, marr=MARR, max_assets=5).weights,
        }
        first = milliseconds(calls["optimize"])

        # The calls take turns, so that a busy moment slows them all alike.
        rounds = [[milliseconds(call) for call in calls.values()] for _ in range(WARM_UP_CALLS + ROUNDS)]
        difference = calls["optimize"]().sub(by_cvxopt(prices), fill_value=0).abs().max()

    times = dict(zip(calls, zip(*rounds[WARM_UP_CALLS:])))
    peer = statistics.median(times["CVXOPT with pandas"])
    print(f"{f'{ROUNDS} calls each':30}{'median ms':>10}{'90% ms':>9}{'ratio':>8}")
    for name, taken in times.items():
        median = statistics.median(taken)
        print(f"{name:30}{median:10.1f}{np.quantile(taken, 0.9):9.1f}{median / peer:8.2f}")
    print(f"The first call, which starts the server, took {first:.0f} ms.")
    print(f"No weight differs from CVXOPT's by more than {difference:.1e}.")


if __name__ == "__main__":
    main(sys.argv[1])
