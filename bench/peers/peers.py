"""Times one of Python's peers over a workload. See harness/peers.ts."""

import sys
import time
from importlib import import_module

import numpy


def scipy(folder, rows):
    from scipy.stats import fisher_exact

    columns = [numpy.fromfile(f"{folder}/{name}.u32", numpy.uint32, rows) for name in "abcd"]
    tables = numpy.stack(columns, axis=1).astype(numpy.int64).reshape(rows, 2, 2)
    return lambda: numpy.array([fisher_exact(table)[1] for table in tables])


def statsmodels(folder, rows):
    from statsmodels.stats.multitest import fdrcorrection

    p = numpy.fromfile(f"{folder}/p.f64", numpy.float64, rows)
    return lambda: fdrcorrection(p)[1]


name, *order = sys.argv[1:]
if not order:
    print(name, import_module(name).__version__)
    sys.exit()
folder, rows, runs, answer_file = order
call = {"scipy": scipy, "statsmodels": statsmodels}[name](folder, int(rows))
for _ in range(int(runs)):
    answer = None
    start = time.perf_counter()
    answer = call()
    print(time.perf_counter() - start)
answer.tofile(answer_file)
