"""The five bounds against the baseline, textbook column generation on CLP."""

from dataclasses import dataclass
from statistics import mean

import product
from instances import FK_SETS, chosen, grouped
from peer import BUILT
from running import RunFailed, on_cores, run
from tables import duration, figure, listing, memory, percent, share, table, typical

SAMPLE = 24  # of each set: one of every size and profit class
CLP_FAILED = 3  # the baseline's exit status


@dataclass
class Baseline:
    converged: bool
    seconds: float
    mebibytes: float


def call_baseline(instance, time_limit):
    try:
        finished = run([BUILT / "baseline", str(time_limit)], instance.as_text(), time_limit,
                       accepted=(0, CLP_FAILED))
    except RunFailed as failure:
        raise SystemExit(f"the baseline failed on {instance.name}: {failure}") from None
    *values, seconds = map(float, finished.output.split())
    intervals = zip(values[3::2], values[4::2])
    converged = bool(values) and all(high - low <= 1.1e-6 * high for low, high in intervals)
    return Baseline(converged, min(seconds, time_limit), finished.mebibytes)


def our_cells(answers):
    return [share(answer.all_converged for answer in answers),
            duration(typical(answer.seconds for answer in answers)),
            duration(max(answer.seconds for answer in answers)),
            memory(max(answer.mebibytes for answer in answers)),
            percent(mean(answer.gap for answer in answers))]


OUR_COLUMNS = ["converged", "time", "slowest", "memory", "mean gap"]


def by_set_and_size(results, instance_of):
    for name, of_set in grouped(results, lambda result: instance_of(result).set).items():
        sizes = grouped(of_set, lambda result: instance_of(result).size)
        if len(sizes) > 1:
            yield from (([name, size], group) for size, group in sizes.items())
        yield [f"**{name}**", "all"], of_set


def list_unconverged(answers):
    listing("Not converged", [answer.instance.name for answer in answers
                              if not answer.all_converged])


def bounds(options):
    """the five bounds alone: convergence, time and gap for each set"""
    answers = on_cores(lambda instance: product.call("bounds", instance, options.time_limit),
                       chosen(options, [*FK_SETS, "hard-masters"]), options.jobs)
    table(f"All five bounds, {options.time_limit:g} s each. Times are geometric means.",
          ["set", *OUR_COLUMNS],
          [[name, *our_cells(group)]
           for name, group in grouped(answers, lambda answer: answer.instance.set).items()])
    list_unconverged(answers)


def compared_cells(pairs):
    ours, theirs = zip(*pairs)
    their_time = typical(baseline.seconds for baseline in theirs)
    cut_short = all(answer.all_converged for answer in ours) \
        and not all(baseline.converged for baseline in theirs)
    return [*our_cells(ours), share(baseline.converged for baseline in theirs),
            duration(their_time), memory(max(baseline.mebibytes for baseline in theirs)),
            "≥ " * cut_short + figure(their_time / typical(answer.seconds for answer in ours))]


def baseline(options):
    """the five bounds against the baseline, for each set and size"""
    if not (BUILT / "baseline").exists():
        raise SystemExit("the baseline is not built; BASELINE names its source")
    pairs = on_cores(lambda instance: (product.call("bounds", instance, options.time_limit),
                                       call_baseline(instance, options.time_limit)),
                     chosen(options, FK_SETS, SAMPLE), options.jobs)
    table(f"All five bounds to 1e-6, {options.time_limit:g} s each. Times are geometric means, "
          "without process start-up; ours include the packing. "
          "≥ marks a ratio where only the baseline stopped before it converged.",
          ["set", "size", *OUR_COLUMNS, "baseline converged", "time", "memory", "times faster"],
          [[*label, *compared_cells(group)]
           for label, group in by_set_and_size(pairs, lambda pair: pair[0].instance)])
    list_unconverged([ours for ours, _ in pairs])
