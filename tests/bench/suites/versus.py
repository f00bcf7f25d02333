"""The product beside other solvers, on the same instances in the same run."""

from statistics import mean, median

import product
from instances import CLASSES, FK_SETS, chosen, generate_fk, grouped
from peer import BUILT_IN, installed
from running import on_cores
from tables import duration, figure, listing, memory, percent, share, table, typical

SAMPLE = 3  # of each set
MANY_ITEMS = [(1000, 5), (1000, 10), (10_000, 10), (100_000, 5), (100_000, 10)]


def solve_beside(peers, instances, options):
    """For each instance, our answer and then each peer's."""
    def examine(instance):
        return [product.call("solve", instance, options.time_limit),
                *(peer.call(instance, options.time_limit) for peer in peers)]

    results = on_cores(examine, instances, options.jobs)
    listing("A peer's bounds contradict ours", [
        f"{peer.name} on {ours.instance.name} ({other.lower}..{other.upper} against "
        f"{ours.lower}..{ours.upper})"
        for ours, *others in results for peer, other in zip(peers, others)
        if beats_bound(ours, other) or beats_bound(other, ours)])
    return results


def beats_bound(packed, bounded):
    return None not in (packed.lower, bounded.upper) and packed.lower > bounded.upper


def peers(options):
    """solve against CBC, HiGHS, SCIP, CP-SAT and any --peer"""
    rivals = options.peer or installed(*BUILT_IN)
    results = solve_beside(rivals, chosen(options, ["small", *FK_SETS], SAMPLE), options)
    our_time = typical(ours.seconds for ours, *_ in results)

    def row(name, answers):
        sets = grouped(answers, lambda answer: answer.instance.set)
        time = typical(min(answer.seconds, options.time_limit) for answer in answers)
        return [name, *(share(answer.proven for answer in group) for group in sets.values()),
                share(answer.proven for answer in answers), duration(time), figure(time / our_time),
                memory(max(answer.mebibytes for answer in answers))]

    names = ["mkpd", *(peer.name for peer in rivals)]
    table(f"Proven optimal within {options.time_limit:g} s. Time is the geometric mean, with an "
          "unproven instance counted at the limit.",
          ["solver", *dict.fromkeys(ours.instance.set for ours, *_ in results), "all", "time",
           "time / ours", "memory"],
          [row(name, answers) for name, answers in zip(names, zip(*results))])


def many_items(options):
    """solve with up to 100,000 items in a few knapsacks, against each --peer"""
    rivals, seeds = options.peer or [], range(1, (options.sample or 3) + 1)

    def cell(results):
        columns = list(zip(*results))
        unproven = [sum(not answer.proven for answer in column) for column in columns]
        return " / ".join(duration(median(answer.seconds for answer in column))
                          + f" ({count} unproven)" * (count > 0)
                          for column, count in zip(columns, unproven))

    def row(shape):
        instances = [generate_fk(*shape, kind, seed) for kind in CLASSES for seed in seeds]
        results = solve_beside(rivals, instances, options)
        ours, *others = [typical(answer.seconds for answer in column) for column in zip(*results)]
        return [instances[0].size,
                *(cell(results[at:at + len(seeds)]) for at in range(0, len(results), len(seeds))),
                *(figure(time / ours) for time in others)]

    table(f"Median time to solve, seeds 1 to {len(seeds)}, stopped at {options.time_limit:g} s: "
          f"{' / '.join(['mkpd', *(peer.name for peer in rivals)])}. Ratios are geometric means.",
          ["size", *CLASSES, *(f"{peer.name} time / ours" for peer in rivals)],
          [row(shape) for shape in MANY_ITEMS])


def mip_bounds(options):
    """the upper bound that CBC, HiGHS and SCIP reach in our time, and in the time limit"""
    rivals = options.peer or installed("cbc", "highs", "scip")

    def examine(instance):
        ours = product.call("bounds", instance, options.time_limit)
        return [ours, *(peer.call(instance, seconds) for peer in rivals
                        for seconds in (ours.seconds, options.time_limit))]

    results = on_cores(examine, chosen(options, FK_SETS, SAMPLE), options.jobs)
    profits = [max(answers[0].instance.known_profit or 1,
                   *(answer.lower or 1 for answer in answers)) for answers in results]

    def row(name, answers):
        reached = [(answer.upper, ours.upper, profit)
                   for answer, (ours, *_), profit in zip(answers, results, profits)
                   if None not in (answer.upper, ours.upper)]
        excesses = [upper / profit - 1 for upper, _, profit in reached]
        return [name, duration(typical(answer.seconds for answer in answers)),
                f"{len(reached)}/{len(answers)}", percent(mean(excesses)) if reached else "",
                sum(upper < ours for upper, ours, _ in reached),
                sum(upper > ours for upper, ours, _ in reached)]

    names = ["mkpd bounds", *(f"{peer.name}, given {time}" for peer in rivals
                              for time in ("our time", f"{options.time_limit:g} s"))]
    table("Upper bounds. Time is the geometric mean of what was really taken; excess is the mean "
          "distance above the best known packing.",
          ["solver", "time", "has a bound", "excess", "tighter than ours", "looser"],
          [row(name, answers) for name, answers in zip(names, zip(*results))])
