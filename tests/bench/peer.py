"""Other solvers. A peer is any command that speaks the protocol in docs/development.md."""

import json
import math
import shlex
import shutil
import sys
from argparse import ArgumentTypeError
from dataclasses import dataclass, field
from pathlib import Path

from product import Answer
from running import MKPD, RunFailed, run

BUILT = Path(MKPD).parent / "bench"  # where bench.mk puts what it builds and installs
MIP = [sys.executable, str(Path(__file__).parent / "peers" / "mip.py")]


@dataclass
class Peer:
    name: str
    command: list
    answers: dict = field(default_factory=dict)

    def call(self, instance, time_limit):
        """Suites of one run share an answer, since a peer often takes the whole time."""
        question = instance.set, instance.name, time_limit
        if question not in self.answers:
            self.answers[question] = self.ask(instance, time_limit)
        return self.answers[question]

    def ask(self, instance, time_limit):
        """A peer that fails is reported, and has reached nothing in the whole time."""
        try:
            # To some solvers, a limit of 0 is no limit.
            finished = run([*self.command, f"{max(time_limit, 1e-6):.6f}"], instance.as_text(),
                           time_limit)
            result = json.loads(finished.output.strip().rpartition("\n")[2])
            lower, upper = result["lower_bound"], result["upper_bound"]
            seconds = float(result["seconds"])
        except (RunFailed, ValueError, KeyError, TypeError) as failure:
            print(f"{self.name} failed on {instance.name}: {failure!r}", file=sys.stderr)
            return Answer(instance, None, None, time_limit, 0)
        # Profits are integers, so a bound may be rounded down, once floating point is allowed for.
        return Answer(instance, None if lower is None else round(lower),
                      None if upper is None else math.floor(upper + 1e-4),
                      seconds, finished.mebibytes)


BUILT_IN = {
    "cbc": Peer("CBC", [*MIP, "cbc"]),
    "highs": Peer("HiGHS (WebAssembly)", [*MIP, str(BUILT / "highs.mjs")]),
    "cp-sat": Peer("CP-SAT (WebAssembly)", ["node", str(BUILT / "cp_sat.mjs")]),
}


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
    return BUILT_IN[name]
