"""The deflated Sharpe ratio and the probability of backtest overfitting of some trials' returns, given as JSON."""

import itertools
import json
import sys

import numpy as np
from scipy import stats


def ratios(returns: np.ndarray) -> np.ndarray:
    return returns.mean(axis=1) / returns.std(axis=1, ddof=1)


def deflated(trials: np.ndarray) -> float:
    count, periods = trials.shape
    each = ratios(trials)
    best = trials[each.argmax()]
    quantiles = stats.norm.ppf([1 - 1 / count, 1 - 1 / (count * np.e)])
    hurdle = each.std(ddof=1) * quantiles @ [1 - np.euler_gamma, np.euler_gamma]
    ratio = each.max()
    variance = 1 - stats.skew(best) * ratio + (stats.kurtosis(best, fisher=False) - 1) / 4 * ratio**2
    return stats.norm.cdf((ratio - hurdle) * np.sqrt((periods - 1) / variance))


def overfitting(trials: np.ndarray, blocks: int) -> float:
    block_of = np.arange(trials.shape[1]) * blocks // trials.shape[1]
    logits = []
    for half in itertools.combinations(range(blocks), blocks // 2):
        chosen = np.isin(block_of, half)
        rank = stats.rankdata(ratios(trials[:, ~chosen]))[ratios(trials[:, chosen]).argmax()]
        logits.append(np.log(rank / (len(trials) + 1 - rank)))
    return np.mean(np.heaviside(-np.array(logits), 0.5))


if __name__ == "__main__":
    given = np.array(json.load(sys.stdin))
    json.dump([deflated(given), overfitting(given, min(16, given.shape[1] // 4))], sys.stdout)
