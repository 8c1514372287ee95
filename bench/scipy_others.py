"""Times SciPy's other solvers for bench/scipy.ts.

The argument names the solver, and standard input holds its arguments as a JSON object. Prints the quickest time
and the solution, as JSON.
"""
import json
import sys
import time

import numpy as np
from scipy import optimize, sparse


def bvls(a, b, lower, upper):
    a, b = np.array(a), np.array(b)
    return lambda: optimize.lsq_linear(a, b, (lower, upper), method="bvls", tol=1e-13).x


def lbfgsb(a, b):
    """With its default tolerances, as its users run it."""
    a = sparse.csr_array((a["values"], (a["rowIndices"], a["columnIndices"])), (a["rows"], a["columns"]))
    transposed, b = a.T.tocsr(), np.array(b)

    def objective(x):
        residual = a @ x - b
        return residual @ residual / 2, transposed @ residual

    start, bounds = np.zeros(a.shape[1]), optimize.Bounds(0, np.inf)
    return lambda: optimize.minimize(objective, start, jac=True, method="L-BFGS-B", bounds=bounds).x


def isotonic(y):
    y = np.array(y)
    return lambda: optimize.isotonic_regression(y).x


call = {"bvls": bvls, "lbfgsb": lbfgsb, "isotonic": isotonic}[sys.argv[1]](**json.load(sys.stdin))
times = []
while sum(times) < 1.5:
    start = time.perf_counter()
    solution = call()
    times.append(time.perf_counter() - start)
print(json.dumps({"milliseconds": 1000 * min(times), "solutions": [solution.tolist()]}))
