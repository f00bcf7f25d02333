"""Calls mkpd. Every report is checked, so no benchmark can count a wrong answer unnoticed."""

import json
import sys
import tempfile
from dataclasses import dataclass
from decimal import Decimal

import checks
from instances import METHODS, Instance
from running import MKPD, RunFailed, parse_exactly, run

faults = []  # of this whole run


def note_faults(instance, found):
    for fault in found:
        faults.append(fault)
        print(f"FAULT {instance.set} {instance.name}: {fault}", file=sys.stderr)


@dataclass
class Answer:
    """What the product or a peer reached. A bound is None where there is none."""
    instance: Instance
    lower: int | Decimal | None
    upper: int | Decimal | None
    seconds: float
    mebibytes: float
    report: dict | None = None  # the product's, without its packing
    verdict: dict | None = None
    other_seconds: float = 0  # of the process, outside `seconds`: starting, reading and writing

    @property
    def proven(self):
        return self.lower is not None and self.lower == self.upper

    @property
    def gap(self):
        """With no upper bound at all, the gap is whole."""
        if self.upper is None:
            return 1.0
        return float((self.upper - (self.lower or 0)) / self.upper) if self.upper else 0.0

    @property
    def converged(self):
        return sum(bound["converged"] for bound in self.report["bounds"].values())

    @property
    def all_converged(self):
        return self.converged == len(METHODS)


def verify(instance, report_text, time_limit):
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        file.write(instance.as_json())
        file.flush()
        command = [MKPD, "verify", file.name, "-", "--json", "--time-limit", str(time_limit)]
        verdict = json.loads(run(command, report_text, time_limit, accepted=(0, 1)).output)
    if verdict["valid"] is False:
        note_faults(instance, [f"mkpd verify refuses the report: {verdict['problems']}"])
    return verdict


def call(task, instance, time_limit, certify=False):
    """Runs `mkpd bounds` or `mkpd solve`. A crash is a fault, and an answer with nothing in it."""
    command = [MKPD, task, "-", "--json", "--time-limit", str(time_limit)]
    try:
        finished = run(command + ["--certificate"] * certify, instance.as_json(), time_limit)
        verdict = verify(instance, finished.output, time_limit) if certify else None
    except RunFailed as failure:
        note_faults(instance, [f"{task}: {failure}"])
        return Answer(instance, None, None, time_limit, 0, {"bounds": {}, "stop_reason": "crash"})
    report = parse_exactly(finished.output)
    note_faults(instance, [f"{task}: {fault}" for fault in checks.faults(instance, report)])
    del report["packing"]
    seconds = float(report["seconds"])
    return Answer(instance, report["lower_bound"], report["upper_bound"], seconds,
                  finished.mebibytes, report, verdict, finished.seconds - seconds)


def finish():
    if faults:
        sys.exit(f"\n{len(faults)} faults: see the lines that open with FAULT")
