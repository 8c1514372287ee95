"""Times scipy.optimize.nnls for bench/scipy.ts.

Arguments: rows, columns, matrices, and points for each matrix. Standard input holds each matrix by rows,
then its points, as doubles. Prints the quickest time for them all and the solutions, as JSON.
"""
import json
import sys
import time

import numpy as np
from scipy.optimize import nnls

rows, columns, matrices, points = map(int, sys.argv[1:])
blocks = np.frombuffer(sys.stdin.buffer.read()).reshape(matrices, -1).copy()
calls = [
    (block[: rows * columns].reshape(rows, columns), b)
    for block in blocks
    for b in block[rows * columns :].reshape(points, rows)
]

np.ones(3_000_000)  # teaches the allocator to keep large blocks, as in a long-running process
times = []
while len(times) < 2 or sum(times) < 0.4:
    start = time.perf_counter()
    solutions = [nnls(a, b, maxiter=100 * columns)[0] for a, b in calls]
    times.append(time.perf_counter() - start)
print(json.dumps({"milliseconds": 1000 * min(times), "solutions": [x.tolist() for x in solutions]}))
