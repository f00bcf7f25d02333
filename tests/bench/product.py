"""Calls mkpd. Every report is checked, so no benchmark can count a wrong answer unnoticed."""

import hashlib
import json
import os
import sys
import tempfile
from collections import Counter
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

import checks
import rule_checks
from instances import METHODS
from rule_instances import RuleInstance
from running import MKPD, RunFailed, parse_exactly, run
from tables import duration, listing

faults = []  # of this whole run


def note_faults(instance, found):
    for fault in found:
        faults.append(fault)
        print(f"FAULT {instance.set} {instance.name}: {fault}", file=sys.stderr)


@dataclass
class Build:
    """An mkpd program, and the overrides of its tuning table."""
    path: str
    tuning: str = ""

    def tuned(self, setting: str) -> "Build":
        return Build(self.path, f"{self.tuning},{setting}".lstrip(","))

    def starts(self) -> bool:
        try:
            run([self.path, "solve", "-"], '{"weights":[1],"capacities":[1]}', 1,
                variables={"MKP_TUNING": self.tuning})
        except RunFailed:
            return False
        return True


OURS = Build(MKPD, os.environ.get("MKP_TUNING", ""))


@dataclass
class Answer:
    """What the product or a peer reached. A bound is None where there is none."""
    instance: Any  # an Instance or a RuleInstance
    lower: int | Decimal | None
    upper: int | Decimal | None
    seconds: float
    mebibytes: float
    report: dict | None = None  # the product's, without its packing
    verdict: dict | None = None
    other_seconds: float = 0  # of the process, outside `seconds`: starting, reading and writing
    digests: dict = field(default_factory=dict)  # of each member of the report, timings aside
    overfilled: bool = False  # a peer's packing did not fit, and `lower` is what was left of it

    @property
    def infeasible(self) -> bool:
        return self.report is not None and self.report.get("status") == "infeasible"

    @property
    def proven(self):
        return self.infeasible or (self.lower is not None and self.lower == self.upper)

    @property
    def gap(self):
        """With either bound missing, the gap is whole."""
        if self.proven:
            return 0.0
        if self.upper is None or self.lower is None:
            return 1.0
        return float((self.upper - self.lower) / max(abs(self.upper), abs(self.lower)))

    @property
    def converged(self):
        return sum(bound["converged"] for bound in self.report["bounds"].values())

    @property
    def all_converged(self):
        return self.converged == len(METHODS)

    @property
    def completed(self) -> bool:
        return self.report is not None and self.report["stop_reason"] == "completed"

    def finished(self, task: str) -> bool:
        return self.proven if task == "solve" else self.all_converged


def digests_of(report: dict) -> dict[str, bytes]:
    bounds = {name: {**bound, "seconds": 0} for name, bound in (report["bounds"] or {}).items()}
    untimed = {**report, "seconds": 0, "bounds": bounds}
    return {name: hashlib.sha256(repr(member).encode()).digest()
            for name, member in untimed.items()}


def verify(instance, report_text, time_limit):
    with tempfile.NamedTemporaryFile("w", suffix=".json") as file:
        file.write(instance.as_json())
        file.flush()
        command = [MKPD, "verify", file.name, "-", "--json", "--time-limit", str(time_limit)]
        finished = run(command, report_text, time_limit, accepted=(0, 1))
    verdict = json.loads(finished.output) | {"seconds": finished.seconds}
    if verdict["valid"] is False:
        note_faults(instance, [f"mkpd verify refuses the report: {verdict['problems']}"])
    return verdict


def call(task, instance, time_limit, certify=False, build=None):
    """Runs `mkpd bounds` or `mkpd solve`. A crash is a fault, and an answer with nothing in it."""
    build = build or OURS
    where = task if build is OURS else f"{task} by {build.path} {build.tuning}".strip()
    command = [build.path, task, "-", "--json", "--time-limit", str(time_limit)]
    has_rules = isinstance(instance, RuleInstance)
    try:
        finished = run(command + ["--certificate"] * certify, instance.as_json(), time_limit,
                       accepted=(0, 1) if has_rules else (0,),
                       variables={"MKP_TUNING": build.tuning})
        verdict = verify(instance, finished.output, time_limit) if certify else None
    except RunFailed as failure:
        note_faults(instance, [f"{where}: {failure}"])
        return Answer(instance, None, None, time_limit, 0, {"bounds": {}, "stop_reason": "crash"})
    report = parse_exactly(finished.output)
    found = (rule_checks if has_rules else checks).faults(instance, report)
    note_faults(instance, [f"{where}: {fault}" for fault in found])
    digests = digests_of(report)
    del report["packing"]
    seconds = float(report["seconds"])
    return Answer(instance, report["lower_bound"], report["upper_bound"], seconds,
                  finished.mebibytes, report, verdict, finished.seconds - seconds, digests)


def print_certificates(answers):
    verdicts = [answer.verdict for answer in answers if answer.verdict]
    if not verdicts:
        return
    counts = Counter(verdict["certificate_status"] for verdict in verdicts)
    counts.update(f"proving {what} by themselves" for what in ("optimality", "infeasibility")
                  for verdict in verdicts if verdict[f"{what}_certified"])
    slowest = max(verdict["seconds"] for verdict in verdicts)
    listing("Certificates", [f"{count:,} {what}" for what, count in counts.items()]
            + [f"the slowest checked in {duration(slowest)}"])
    listing("Undecided", [answer.instance.name for answer in answers
                          if answer.verdict and answer.verdict["valid"] is None])


def finish():
    if faults:
        sys.exit(f"\n{len(faults)} faults: see the lines that open with FAULT")
