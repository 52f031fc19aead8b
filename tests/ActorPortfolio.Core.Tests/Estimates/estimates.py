"""The estimators by their papers' formulas, on whole matrices. Reads a question as JSON and prints the answer."""

import json
import sys
from typing import Any

import numpy as np

YEAR = 252


def sample(returns: np.ndarray) -> np.ndarray:
    return np.cov(returns, rowvar=False)


def single_index(returns: np.ndarray) -> np.ndarray:
    periods = len(returns)
    x = returns - returns.mean(axis=0)
    index = x.mean(axis=1)
    s = x.T @ x / periods
    shared = x.T @ index / periods
    variance = index @ index / periods
    target = np.outer(shared, shared) / variance
    np.fill_diagonal(target, np.diag(s))

    # Each array has a period, a first and a second asset.
    products = x[:, :, None] * x[:, None, :]
    pi = ((products - s) ** 2).mean(axis=0)
    m = index[:, None, None]
    crossed = shared[None, None, :] * x[:, :, None] + shared[None, :, None] * x[:, None, :]
    rho = ((variance * crossed - np.outer(shared, shared) * m) / variance**2 * m * products - target * s).mean(axis=0)
    np.fill_diagonal(rho, np.diag(pi))
    intensity = np.clip((pi.sum() - rho.sum()) / ((target - s) ** 2).sum() / periods, 0, 1)
    return intensity * target + (1 - intensity) * s


def nonlinear(returns: np.ndarray) -> np.ndarray:
    n = len(returns) - 1
    p = returns.shape[1]
    values, vectors = np.linalg.eigh(sample(returns))

    # The closed form of the transform cancels, so it gets the extra digits of a long double.
    values = values[max(0, p - n):].astype(np.longdouble)
    h = np.longdouble(n) ** (np.longdouble(-1) / 3)
    root = np.sqrt(np.longdouble(5))
    widths = h * values[None, :]
    x = (values[:, None] - values[None, :]) / widths
    density = (3 / (4 * root) * np.maximum(1 - x**2 / 5, 0) / widths).mean(axis=1)
    kernel = -3 * x / 10 + 3 / (4 * root) * (1 - x**2 / 5) * np.log(np.abs((root - x) / (root + x)))
    transform = (kernel / np.pi / widths).mean(axis=1)
    if p <= n:
        c = p / n
        shrunk = values / ((np.pi * c * values * density) ** 2 + (1 - c - np.pi * c * values * transform) ** 2)
    else:
        logarithm = np.log((1 + root * h) / (1 - root * h))
        at_zero = (3 / (10 * h**2) + 3 / (4 * root * h) * (1 - 1 / (5 * h**2)) * logarithm) * (1 / values).mean()
        unseen = np.full(p - n, n / (p - n) / at_zero)
        shrunk = np.concatenate([unseen, 1 / (np.pi**2 * values * (density**2 + transform**2))])
    return vectors * shrunk.astype(float) @ vectors.T


def ewma(returns: np.ndarray, half_life: float) -> np.ndarray:
    weights = 0.5 ** (np.arange(len(returns))[::-1] / half_life)
    x = returns - np.nanmean(returns, axis=0)
    products = np.ma.masked_invalid(x[:, :, None] * x[:, None, :])
    return np.ma.average(products, axis=0, weights=weights).filled(0)


def factor(returns: np.ndarray, count: int) -> np.ndarray:
    values, vectors = np.linalg.eigh(np.corrcoef(returns, rowvar=False))
    common = vectors[:, -count:] * values[-count:] @ vectors[:, -count:].T
    np.fill_diagonal(common, 1)
    risks = returns.std(axis=0, ddof=1)
    return common * np.outer(risks, risks)


def james_stein(returns: np.ndarray) -> np.ndarray:
    periods, count = returns.shape
    means = returns.mean(axis=0)
    centring = np.eye(count) - 1 / count
    noise = np.trace(centring @ sample(returns) @ centring) / (count - 1) / periods
    spread = centring @ means
    return means - min(1, (count - 3) * noise / (spread @ spread)) * spread


def black_litterman(prior: np.ndarray, covariance: np.ndarray, views: list[dict[str, Any]]) -> np.ndarray:
    tau = 0.05
    picks = np.array([view["picks"] for view in views])
    confidence = np.array([view["confidence"] for view in views])
    wanted = np.array([view["wanted"] for view in views])
    trust = np.diag(confidence / (1 - confidence) / np.diag(tau * picks @ covariance @ picks.T))
    precision = np.linalg.inv(tau * covariance)
    return np.linalg.solve(precision + picks.T @ trust @ picks, precision @ prior + picks.T @ trust @ wanted)


def answer(question: dict[str, Any]) -> dict[str, list[float]]:
    returns = np.array(question["returns"], dtype=float).T
    plain = YEAR * sample(returns)
    equilibrium = 0.02 + 3 * plain.mean(axis=1)
    estimates = {
        "single-index": lambda: YEAR * single_index(returns),
        "nonlinear": lambda: YEAR * nonlinear(returns),
        "ewma": lambda: YEAR * ewma(returns, 20.5),
        "factor": lambda: YEAR * factor(returns, 4),
        "james-stein": lambda: YEAR * james_stein(returns),
        "equilibrium": lambda: equilibrium,
        "views": lambda: black_litterman(equilibrium, plain, question["views"]),
    }
    return {name: estimates[name]().ravel().tolist() for name in question["wanted"]}


if __name__ == "__main__":
    json.dump(answer(json.load(sys.stdin)), sys.stdout)
