"""Other solvers on the model of `mkpd export`. Each gives the optimum, or None if infeasible."""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

HIGHS = os.environ.get("HIGHS") or shutil.which("highs")


def output_of(*command: str | Path, given: str = "") -> str:
    return subprocess.run(command, input=given, capture_output=True, text=True, timeout=120).stdout


def number_after(label: str, said: str) -> float:
    found = re.search(rf"{label}\s+(\S+)", said)
    assert found, said
    return float(found[1])


def export(instance: str, dialect: str = "cplex") -> str:
    return output_of(os.environ["MKPD"], "export", "-", "--dialect", dialect, given=instance)


def by_cbc(instance: str) -> float | None:
    with tempfile.TemporaryDirectory() as folder:
        model, solution = Path(folder, "model.lp"), Path(folder, "solution")
        model.write_text(export(instance))
        output_of("cbc", model, "solve", "solu", solution)
        said = solution.read_text()
    if re.match("(Integer i|I)nfeasible", said):
        return None
    return number_after("^Optimal - objective value", said)


def by_lp_solve(instance: str) -> float | None:
    said = output_of("lp_solve", "-S3", given=export(instance, "lp_solve"))
    return None if "is infeasible" in said else number_after("objective function:", said)


def by_highs(instance: str) -> float | None:
    assert HIGHS
    with tempfile.TemporaryDirectory() as folder:
        model, options = Path(folder, "model.lp"), Path(folder, "options")
        model.write_text(export(instance))
        options.write_text(f"threads=1\nmip_rel_gap=0\nlog_file={folder}/log\n")
        said = output_of(HIGHS, "--model_file", model, "--options_file", options)
    if re.search(r"Status\s+Infeasible", said):
        return None
    return number_after(r"Status\s+Optimal\s+Primal bound", said)
