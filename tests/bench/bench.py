"""Measures mkpd, alone or beside other solvers, and prints Markdown tables."""

import argparse
import os
import platform
import re
import shlex
import sys
import time
from pathlib import Path

import product
from peer import BUILT_IN, peer
from running import CORES, mkpd_output
from suites import baseline, published, scale, versus

SUITES = {suite.__name__.replace("_", "-"): suite for suite in (
    baseline.bounds, baseline.baseline, scale.scale, scale.limits, scale.single, published.solve,
    published.everyday, versus.mip_bounds, versus.peers, versus.many_items)}


def positive(kind):
    def positive_number(text):
        if not kind(text) > 0:
            raise ValueError(text)
        return kind(text)
    return positive_number


def parse_options():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="suites:\n" + "\n".join(f"  {name:12}{suite.__doc__}"
                                       for name, suite in SUITES.items()))
    add = parser.add_argument
    add("suites", nargs="+", choices=SUITES, metavar="SUITE")
    add("--sample", type=positive(int), metavar="N",
        help="instances from each file (default: all, or a few beside another solver), "
             "or seeds for each generated kind")
    add("--time-limit", type=positive(float), default=10, metavar="SECONDS", help="default: 10")
    add("--jobs", type=positive(int), default=1, metavar="N",
        help="instances at a time, each on its own core (default: 1)")
    add("--set", dest="sets", action="append", metavar="NAME",
        help="a set of the instances folder, in place of the suite's own; repeatable")
    add("--file", dest="files", action="append", metavar="PATH",
        help="a .json or .jsonl file, likewise")
    add("--peer", type=peer, action="append", metavar="NAME[=COMMAND]",
        help=f"{', '.join(BUILT_IN)} or any command, in place of the suite's own; repeatable")
    add("--verify", action="store_true", help="in solve and everyday, check each certificate")
    options = parser.parse_args()
    options.instances = Path(os.environ.get("INSTANCES", "../shared/instances"))
    return options


def hardware():
    details = Path("/proc/cpuinfo").read_text()
    model = re.search(r"^model name\s*: (.*)", details, re.MULTILINE)
    vectors = [name for name in ("avx2", "avx512f") if re.search(rf"\b{name}\b", details)]
    gibibytes = os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE") / 2**30
    return ", ".join([model[1] if model else platform.machine(), *vectors, f"{len(CORES)} cores",
                      f"{gibibytes:.0f} GiB", f"load {os.getloadavg()[0]:.1f} at the start"])


def main():
    options, started = parse_options(), time.monotonic()
    print(f'`make bench BENCH="{shlex.join(sys.argv[1:])}"`: '
          f"{mkpd_output('--version').strip()} on {hardware()}.", flush=True)
    for name in options.suites:
        SUITES[name](options)
    print(f"\nTook {time.monotonic() - started:.0f} s.", file=sys.stderr)
    product.finish()


if __name__ == "__main__":
    main()
