"""What HTTP adds to a library call, what a second worker gains, and how soon a job stops.

wrk makes the load. It and the daemon's front share the cores with the workers, and the daemon logs
every request to a file, as it does in service.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path
from statistics import mean, median

from harness import Daemon
from running import mkpd_output
from tables import duration, figure, table

SEEDS = range(1, 11)
PAPER = ["--recipe", "paper"]
LARGER = ["--items", "100", "--knapsacks", "10"]

WRK_SCRIPT = """
local bodies, requests, turn = {%s}, {}, 0
function init()
  for i, body in ipairs(bodies) do requests[i] = wrk.format("POST", nil, nil, body) end
end
function request() turn = turn %% #requests + 1 return requests[turn] end
function done(summary, latency)
  local e = summary.errors
  print("result", latency:percentile(50) / 1e6, latency:percentile(99) / 1e6,
        summary.requests / summary.duration * 1e6, e.connect + e.read + e.write + e.status)
end
"""


def generate(recipe):
    return [json.loads(mkpd_output("generate", *recipe, "--seed", str(seed))) for seed in SEEDS]


def library_seconds(program, instance):
    items = [number for item in zip(instance["profits"], instance["weights"]) for number in item]
    numbers = [len(items) // 2, len(instance["capacities"]), *items, *instance["capacities"]]
    output = subprocess.check_output([program, "0.3", *map(str, numbers)])
    return median(map(float, output.split()))


@contextmanager
def serving(folder, workers):
    flags = ["--listen", "127.0.0.1:0", "--workers", workers, "--state-dir", folder / "state"]
    daemon = Daemon(flags, folder / "log")
    try:
        daemon.wait_until_listening()
        yield daemon
    finally:
        daemon.stop()


def load(folder, instances, workers, connections, seconds):
    """The median and 99th percentile of the latency, and the requests a second."""
    script = folder / "load.lua"
    script.write_text(WRK_SCRIPT % ", ".join(f"[==[{json.dumps(each)}]==]" for each in instances))
    with serving(folder, workers) as daemon:
        assert daemon.post("/v1/bounds", instances[0]).json["stop_reason"] == "completed"
        output = subprocess.check_output(
            ["wrk", "-t1", f"-c{connections}", f"-d{seconds}s", "--timeout=30s", "-s", script,
             daemon.url + "/v1/bounds"], text=True)
    *figures, errors = map(float, re.search(r"^result(.*)", output, re.MULTILINE)[1].split())
    assert errors == 0, output
    return figures


def measure_latency(folder, program):
    runs = [(library_seconds(program, instance), *load(folder, [instance], 1, 1, 1)[:2])
            for instance in generate(PAPER)]
    library, http, slowest = map(mean, zip(*runs))
    table(f"The paper's 20×2, one request at a time: the mean over {len(runs)} instances of each "
          "one's median. Target: at most 0.2 ms added.",
          ["library call", "over HTTP", "added", "99th percentile over HTTP"],
          [map(duration, [library, http, http - library, slowest])])


def measure_scaling(folder):
    rows = []
    for name, recipe in ("the paper's 20×2", PAPER), ("FK 100×10", LARGER):
        instances = generate(recipe)
        rounds = [[load(folder, instances, count, 8, 2)[2] for count in (1, 2)] for _ in range(3)]
        one, two = map(median, zip(*rounds))
        rows.append([name, figure(one), figure(two), f"{two / one:.2f}"])
    table("Requests a second on 8 connections: the median of 3 runs. Target: a ratio of 1.7.",
          ["instances", "one worker", "two workers", "ratio"], rows)


def measure_cancel(folder):
    times = []
    with serving(folder, 1) as daemon:
        for _ in range(10):
            job = daemon.submit_endless()
            daemon.wait_for_report(job)
            started = time.perf_counter()
            with closing(daemon.send("POST", f"/v1/jobs/{job}/cancel")) as connection:
                ended = json.load(connection.getresponse())
            times.append(time.perf_counter() - started)
            assert ended["state"] == "cancelled", ended["state"]
    table(f"Cancelling a running job, until its report is stored and returned: {len(times)} runs. "
          "Target: 200 ms.", ["median", "slowest"], [map(duration, [median(times), max(times)])])


def main():
    with tempfile.TemporaryDirectory() as folder:
        measure_latency(Path(folder), sys.argv[1])
        measure_scaling(Path(folder))
        measure_cancel(Path(folder))


if __name__ == "__main__":
    main()
