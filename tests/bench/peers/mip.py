"""A peer that gives the textbook model, a binary for each item and knapsack, to a MIP solver.

Usage: mip.py cbc|HIGHS_SCRIPT SECONDS
"""

import json
import re
import subprocess
import sys
import tempfile


def lp_lines(numbers):
    """The model in CPLEX's LP format. It minimises the negated profit, which every solver reads."""
    item_count, _, *numbers = numbers
    profits, weights = numbers[0:2 * item_count:2], numbers[1:2 * item_count:2]
    capacities = numbers[2 * item_count:]
    pairs = [(j, i) for j in range(item_count) for i in range(len(capacities))]
    yield "Minimize"
    yield from (f" {-profits[j]:+} x{j}_{i}" for j, i in pairs)
    yield "Subject To"
    for i, capacity in enumerate(capacities):
        yield from (f" + {weight} x{j}_{i}" for j, weight in enumerate(weights))
        yield f" <= {capacity}"
    for j in range(item_count):
        yield from (f" + x{j}_{i}" for i in range(len(capacities)))
        yield " <= 1"
    yield "Binaries"
    yield from (f" x{j}_{i}" for j, i in pairs)
    yield "End"


def run_cbc(path, seconds):
    log = subprocess.run(["cbc", path, "timeMode", "elapsed", "seconds", seconds, "solve"],
                         check=True, stdout=subprocess.PIPE, text=True).stdout

    def number_after(label, sign=-1):
        found = re.search(rf"^{label}\s+(\S+)", log, re.MULTILINE)
        return sign * float(found[1]) if found else None

    lower = number_after("Objective value:")
    upper = number_after("Lower bound:") or number_after("Continuous objective value is")
    if "Result - Optimal solution found" in log:
        upper = lower
    # Stopped before its search, CBC prints only the total, which includes reading the model.
    taken = number_after(r"Time \(Wallclock seconds\):", sign=1)
    if taken is None:
        taken = number_after(r"Total time .*\(Wallclock seconds\):", sign=1)
    print(json.dumps({"lower_bound": lower, "upper_bound": upper, "seconds": taken}))


def main():
    solver, seconds = sys.argv[1:]
    with tempfile.NamedTemporaryFile("w", suffix=".lp") as model:
        model.writelines(f"{line}\n" for line in lp_lines(map(int, sys.stdin.read().split())))
        model.flush()
        if solver == "cbc":
            run_cbc(model.name, seconds)
        else:
            subprocess.run(["node", solver, model.name, seconds], check=True)


if __name__ == "__main__":
    main()
