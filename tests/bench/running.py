"""Runs the product and its peers, each on a core of its own, and measures them."""

import json
import os
import queue
import signal
import subprocess
import sys
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from decimal import Decimal

MKPD = os.environ.get("MKPD", "build/mkpd")
CORES = sorted(os.sched_getaffinity(0))
GRACE_SECONDS = 60  # past its time limit, before a program is killed


class RunFailed(Exception):
    """The program crashed, refused its input or had to be killed."""


@dataclass
class Run:
    output: str
    seconds: float  # of the whole process
    mebibytes: float  # its peak resident memory


def run(command, text, time_limit, accepted=(0,), variables=None, grace=GRACE_SECONDS):
    """GNU time stands between us and the program, which would otherwise inherit our peak memory."""
    with tempfile.TemporaryFile("w+") as source, tempfile.NamedTemporaryFile("r") as usage:
        source.write(text)
        source.seek(0)
        started = time.perf_counter()
        process = subprocess.Popen(
            ["/usr/bin/time", "--quiet", "--format=%M", f"--output={usage.name}", *command],
            stdin=source, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True,
            env={**os.environ, **(variables or {})}, start_new_session=True)
        try:
            output, errors = process.communicate(timeout=time_limit + grace)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            process.communicate()
            raise RunFailed(f"killed {grace} s after its time limit") from None
        if process.returncode not in accepted or (process.returncode and not output):
            raise RunFailed(f"exit status {process.returncode}: {errors.strip()[-300:]}")
        return Run(output, time.perf_counter() - started, int(usage.read()) / 1024)


def mkpd_output(*arguments):
    return subprocess.run([MKPD, *arguments], check=True, stdout=subprocess.PIPE, text=True).stdout


def parse_exactly(text):
    return json.loads(text, parse_float=Decimal)


def on_cores(function, things, jobs):
    """Maps the function over things, `jobs` at a time; what it starts stays on one core."""
    free_cores = queue.SimpleQueue()
    for core in reversed(CORES):
        free_cores.put(core)

    def take_a_core():
        os.sched_setaffinity(0, {free_cores.get()})

    things, results = list(things), []
    with ThreadPoolExecutor(min(jobs, len(CORES)), initializer=take_a_core) as pool:
        for result in pool.map(function, things):
            results.append(result)
            if sys.stderr.isatty():
                print(f"{len(results)}/{len(things)}\r", end="", file=sys.stderr)
    return results
