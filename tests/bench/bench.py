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
from suites import ahead, baseline, builds, published, real, rules, scale, versus

SUITES = {suite.__name__.replace("_", "-"): suite for suite in (
    baseline.bounds, baseline.baseline, scale.scale, scale.limits, scale.single, published.solve,
    published.everyday, real.real, real.shapes, real.quantities, rules.rules, ahead.ahead,
    versus.mip_bounds, versus.peers, versus.many_items, builds.builds, builds.ablation)}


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
    add("--name", default="", metavar="PATTERN",
        help="in rules, only the instances whose names match, with a row for each")
    add("--peer", type=peer, action="append", metavar="NAME[=COMMAND]",
        help=f"{', '.join(BUILT_IN)} or any command, in place of the suite's own; repeatable")
    add("--verify", action="store_true", help="in solve, everyday and rules, check certificates")
    add("--fresh", action="store_true",
        help="in real, ahead and ablation, generated instances in place of real.jsonl")
    add("--seed", type=positive(int), default=1, metavar="N",
        help="of --fresh and rules, and the first in shapes and quantities (default: 1)")
    add("--even-proven", action="store_true",
        help="in ahead, also ask the peers where we have proven the optimum")
    add("--tune", action="append", default=[], metavar="NAME=VALUE",
        help="override an entry of core/support/tuning.def in this build; repeatable")
    add("--against", metavar="PATH", help="in builds, the other mkpd")
    add("--identical", action="store_true",
        help="in builds, a fault where completed reports differ in more than timings")
    add("--task", choices=("solve", "bounds"), default="solve",
        help="in builds and ablation (default: solve)")
    add("--switch", dest="switches", action="append", choices=builds.switches(), metavar="NAME",
        help="in ablation, only this use_* entry; repeatable")
    options = parser.parse_args()
    for setting in options.tune:
        product.OURS = product.OURS.tuned(setting)
    if not product.OURS.starts():
        parser.error(f"{product.OURS.path} does not run with the tuning '{product.OURS.tuning}'")
    if ("builds" in options.suites) != bool(options.against):
        parser.error("the suite builds and --against go together")
    if options.against and not product.Build(options.against).starts():
        parser.error(f"--against: {options.against} does not run as mkpd")
    if options.identical and not options.against:
        parser.error("--identical is for the suite builds")
    if options.fresh and (options.sets or options.files):
        parser.error("give either --fresh, or --set or --file")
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
