"""Times CVXOPT on one long-short or long-only problem. Only the solver's call is timed.

Arguments: a file of the number of assets, their means and their covariance; the most that an asset may be sold short;
a cap on risk under which to maximise the return, or 0 for the least variance; and the number of rounds.
Prints each round's seconds and value.
"""
import sys
import time

import numpy as np
from cvxopt import matrix, solvers, sparse, spmatrix


def main(path: str, short: float, cap: float, rounds: int) -> None:
    numbers = np.loadtxt(path)
    count = int(numbers[0])
    means = numbers[1:count + 1]
    covariance = numbers[count + 1:].reshape(count, count)

    # Sparse bounds are CVXOPT's quickest form of them. Its tolerances stay at their defaults, which are looser.
    identity = spmatrix(1.0, range(count), range(count))
    bounds = sparse([identity, -identity])
    sides = matrix([1.0] * count + [short] * count)
    budget = {"A": matrix(1.0, (1, count)), "b": matrix(1.0)}
    cone = matrix(np.vstack([np.zeros(count), np.linalg.cholesky(covariance).T]))
    radius = matrix([cap] + [0.0] * count)
    solvers.options["show_progress"] = False
    for _ in range(rounds):
        started = time.perf_counter()
        if cap > 0:
            solved = solvers.socp(matrix(-means), bounds, sides, [cone], [radius], kktsolver="chol", **budget)
        else:
            solved = solvers.qp(matrix(2 * covariance), matrix(0.0, (count, 1)), bounds, sides, **budget)
        print(time.perf_counter() - started, abs(solved["primal objective"]))


if __name__ == "__main__":
    main(sys.argv[1], float(sys.argv[2]), float(sys.argv[3]), int(sys.argv[4]))
