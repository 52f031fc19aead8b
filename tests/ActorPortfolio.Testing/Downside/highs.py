"""Solves CVaR, VaR and Omega problems with SciPy's HiGHS, sharing no code with the product.

Reads a JSON list of problems and prints, for each, its value (null if infeasible) and the solver's seconds.
"""
import json
import math
import os
import sys
import time
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import sparse
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, milp

PERCENT = 100  # Returns in percent suit HiGHS's absolute tolerances.


class Model:
    """Blocks of variables: weights, held flags, amounts traded, a level, and one variable for each period."""

    def __init__(self, problem: dict) -> None:
        self.problem = problem
        self.returns = PERCENT * np.array(problem["returns"]).T
        self.periods, n = self.returns.shape
        self.sizes = {"x": n, "held": n, "traded": n, "level": 1, "period": self.periods}
        self.rows: list[LinearConstraint] = []
        eye, ones = np.eye(n), np.ones((1, n))
        self.add(1, 1, x=ones)
        self.add(-np.inf, 0, x=eye, held=-problem["cap"] * eye)
        self.add(0, np.inf, x=eye, held=-problem["floor"] * eye)
        self.add(problem["minAssets"], problem["maxAssets"], held=ones)
        for row in problem["rows"]:
            self.add(row["least"], row["most"], x=np.array([row["coefficients"]]))
        if problem["held"] is not None:
            self.add(-np.inf, problem["held"], x=eye, traded=-eye)
            self.add(problem["held"], np.inf, x=eye, traded=eye)
            self.add(0, 2 * problem["maxTurnover"], traded=ones)

    def add(self, least: ArrayLike, most: ArrayLike, **blocks: Any) -> None:
        height = next(iter(blocks.values())).shape[0]
        parts = [sparse.csr_matrix(blocks.get(name, (height, size))) for name, size in self.sizes.items()]
        self.rows.append(LinearConstraint(sparse.hstack(parts), least, most))

    def vector(self, **blocks: ArrayLike) -> np.ndarray:
        return np.concatenate([np.broadcast_to(blocks.get(name, 0.0), size) for name, size in self.sizes.items()])

    def minimise(self, whole_periods: bool = False, **costs: ArrayLike) -> OptimizeResult:
        upper = self.vector(x=1, held=1, traded=1, level=np.inf, period=1 if whole_periods else np.inf)
        return milp(self.vector(**costs), constraints=self.rows, bounds=Bounds(self.vector(level=-np.inf), upper),
                    integrality=self.vector(held=1, period=int(whole_periods)),
                    options={"mip_rel_gap": self.problem["gap"]})


def cvar(model: Model) -> float | None:
    model.add(0, np.inf, x=model.returns, level=np.ones((model.periods, 1)), period=sparse.eye(model.periods))
    result = model.minimise(level=1, period=1 / ((1 - model.problem["confidence"]) * model.periods))
    return result.fun / PERCENT if result.success else None


def var(model: Model) -> float | None:
    excused = np.ptp(model.returns) * sparse.eye(model.periods)
    model.add(0, np.inf, x=model.returns, level=np.ones((model.periods, 1)), period=excused)
    beyond = model.periods - math.ceil(round(model.problem["confidence"] * model.periods, 9))
    model.add(0, beyond, period=np.ones((1, model.periods)))
    result = model.minimise(whole_periods=True, level=1)
    return result.fun / PERCENT if result.success else None


def omega(model: Model) -> float | None:
    excess = model.returns - PERCENT * model.problem["threshold"]
    model.add(0, np.inf, x=excess, period=sparse.eye(model.periods))
    ratio = 0.0
    while (result := model.minimise(x=-excess.sum(axis=0), period=ratio)).success:
        series = excess @ result.x[:model.sizes["x"]]
        before, ratio = ratio, series.sum() / max(-series[series < 0].sum(), 1e-12)
        if ratio <= 0 or ratio > 1e6:
            return None
        if ratio <= before * (1 + 1e-10):
            return 1 + before
    return None


def solve(problem: dict) -> dict:
    model = Model(problem)
    started = time.perf_counter()
    value = {"cvar": cvar, "var": var, "omega": omega}[problem["objective"]](model)
    return {"value": value, "seconds": time.perf_counter() - started}


if __name__ == "__main__":
    # HiGHS prints notes of its own to standard output.
    with os.fdopen(os.dup(1), "w") as output:
        os.dup2(os.open(os.devnull, os.O_WRONLY), 1)
        json.dump([solve(problem) for problem in json.load(sys.stdin)], output)
