"""A peer that gives the model of `mkpd export` to a MIP solver, on one thread and with no MIP gap.

Usage: mip.py cbc|highs|scip PROGRAM SECONDS < INSTANCE
"""

import json
import os
import re
import resource
import subprocess
import sys
import tempfile
from pathlib import Path

MOST_BYTES = min(4 * 2**30, os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") // 2)
MODEL, SOLUTION = "model.lp", "solution.txt"

Reached = tuple[bool, float | None, float | None]  # has a packing, upper bound, seconds


def log_of(command: list[str], folder: Path) -> str:
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{command[0]} ended with status {done.returncode}: {done.stdout[-150:]}")
    return done.stdout


def number_after(label: str, log: str) -> float | None:
    """None too for infinity, which SCIP writes as 1e+20."""
    found = re.search(rf"^\s*{label}\s+([-+.e\d]*\d)", log, re.MULTILINE)
    return float(found[1]) if found and abs(float(found[1])) < 1e20 else None


def run_cbc(program: str, seconds: str, folder: Path) -> Reached:
    log = log_of([program, MODEL, "timeMode", "elapsed", "seconds", seconds, "solve",
                  "solution", SOLUTION], folder)
    lower = number_after("Objective value:", log)
    upper = number_after("Upper bound:", log) or number_after("Continuous objective value is", log)
    if "Result - Optimal solution found" in log:
        upper = lower
    # Stopped before its search, CBC prints only the total, which includes reading the model.
    taken = number_after(r"Time \(Wallclock seconds\):", log)
    if taken is None:
        taken = number_after(r"Total time .*\(Wallclock seconds\):", log)
    return lower is not None, upper, taken


def run_highs(program: str, seconds: str, folder: Path) -> Reached:
    (folder / "options").write_text(f"time_limit={seconds}\nthreads=1\nmip_rel_gap=0\n"
                                    "write_solution_style=4\n")  # only what is not zero
    log = log_of([program, "--model_file", MODEL, "--options_file", "options",
                  "--solution_file", SOLUTION], folder)
    return (number_after("Primal bound", log) is not None, number_after("Dual bound", log),
            number_after("Timing", log))


def run_scip(program: str, seconds: str, folder: Path) -> Reached:
    (folder / "options").write_text(f"limits/time = {seconds}\nlimits/gap = 0\nlp/threads = 1\n")
    steps = ["set load options", f"read {MODEL}", "optimize", f"write solution {SOLUTION}", "quit"]
    log = log_of([program, *(word for step in steps for word in ("-c", step))], folder)
    return (number_after(r"Primal Bound\s+:", log) is not None,
            number_after(r"Dual Bound\s+:", log), number_after(r"Solving Time \(sec\) :", log))


def read_packing(solution: str) -> list[list[int]]:
    """Every solver writes a variable's name and then its value."""
    loads: dict[int, list[int]] = {}
    for knapsack, item, copies in re.findall(r"\bx(\d+)_(\d+)\s+(\S+)", solution):
        loads.setdefault(int(knapsack), []).extend([int(item)] * round(float(copies)))
    return [loads.get(knapsack, []) for knapsack in range(max(loads, default=-1) + 1)]


def main() -> None:
    solver, program, seconds = sys.argv[1:]
    run_solver = {"cbc": run_cbc, "highs": run_highs, "scip": run_scip}[solver]
    resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with open(folder / MODEL, "w") as model:
            subprocess.run([os.environ.get("MKPD", "build/mkpd"), "export", "-"], stdout=model,
                           check=True)
        packed, upper, taken = run_solver(program, seconds, folder)
        packing = read_packing((folder / SOLUTION).read_text()) if packed else None
    print(json.dumps({"packing": packing, "upper_bound": upper, "seconds": taken}))


if __name__ == "__main__":
    main()
