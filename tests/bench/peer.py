"""Other solvers. A peer is any command that speaks the protocol in docs/development.md."""

import json
import math
import os
import shlex
import shutil
import sys
import tempfile
from argparse import ArgumentTypeError
from dataclasses import dataclass, field
from pathlib import Path

import checks
from instances import Instance
from product import Answer
from running import GRACE_SECONDS, MKPD, RunFailed, run

BUILT = Path(MKPD).parent / "bench"  # where bench.mk puts what it builds and installs
MIP = [sys.executable, str(Path(__file__).parent / "peers" / "mip.py")]
MIP_GRACE_SECONDS = 20  # a model of millions of columns would otherwise take minutes


@dataclass
class Peer:
    name: str
    command: list
    mip_solver: str | None = None  # the program behind mip.py, which reads the instance as JSON
    answers: dict = field(default_factory=dict)

    def call(self, instance, time_limit):
        """Suites of one run share an answer, since a peer often takes the whole time."""
        question = instance.set, instance.name, time_limit
        if question not in self.answers:
            self.answers[question] = self.ask(instance, time_limit)
        return self.answers[question]

    def ask(self, instance, time_limit):
        """A peer that fails is reported, and has reached nothing in the whole time."""
        instance.require_integers()
        text = instance.as_json() if self.mip_solver else instance.as_text()
        try:
            with tempfile.TemporaryDirectory() as folder:  # so that a killed peer leaves no files
                # To some solvers, a limit of 0 is no limit.
                finished = run([*self.command, f"{max(time_limit, 1e-6):.6f}"], text, time_limit,
                               variables={"TMPDIR": folder},
                               grace=MIP_GRACE_SECONDS if self.mip_solver else GRACE_SECONDS)
            result = json.loads(finished.output.strip().rpartition("\n")[2])
            lower, overfilled = self.profit_of(result, instance)
            # Profits are integers, so a bound may be rounded down, allowing for floating point.
            upper = result["upper_bound"]
            return Answer(instance, lower, None if upper is None else math.floor(upper + 1e-4),
                          float(result["seconds"]), finished.mebibytes, overfilled=overfilled)
        except (RunFailed, ValueError, LookupError, TypeError, OverflowError) as failure:
            print(f"{self.name} failed on {instance.name}: {failure!r}", file=sys.stderr)
            return Answer(instance, None, None, time_limit, 0)

    def profit_of(self, result: dict, instance: Instance) -> tuple[int | None, bool]:
        """A packing is checked; a peer that gives none is taken at its word."""
        if "packing" not in result:
            return None if result["lower_bound"] is None else round(result["lower_bound"]), False
        if result["packing"] is None:
            return None, False
        entries = dict(enumerate(range(len(instance.weights)) if self.mip_solver
                                 else instance.copies))
        return checks.fitting_profit(instance, [[entries[item] for item in load]
                                                for load in result["packing"]])


def mip_peer(name: str) -> Peer:
    """The variable CBC, HIGHS or SCIP names the program."""
    program = os.environ.get(name.upper()) or name.lower()
    program = os.path.abspath(shutil.which(program) or program)
    return Peer(name, [*MIP, name.lower(), program], mip_solver=program)


BUILT_IN = {
    "cbc": mip_peer("CBC"),
    "highs": mip_peer("HiGHS"),
    "scip": mip_peer("SCIP"),
    "cp-sat": Peer("CP-SAT (WebAssembly)", ["node", str(BUILT / "cp_sat.mjs")]),
}


def installed(*names: str) -> list[Peer]:
    """The built-in peers of these names. One that is missing must not pass for one that lost."""
    for name in names:
        program = BUILT_IN[name].mip_solver
        if program and not shutil.which(program):
            raise SystemExit(f"there is no program {name}; put it on PATH, or set {name.upper()}")
    return [BUILT_IN[name] for name in names]


def peer(text):
    """Reads the argument of --peer."""
    name, _, command = text.partition("=")
    words = shlex.split(command)
    if words and not shutil.which(words[0]):
        raise ArgumentTypeError(f"there is no program {words[0]}")
    if words:
        return Peer(name, words)
    if name not in BUILT_IN:
        raise ArgumentTypeError(f"{name} is none of {', '.join(BUILT_IN)}, and has no =COMMAND")
    return installed(name)[0]
