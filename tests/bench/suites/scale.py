"""Large instances, huge weights, single knapsacks and time limits. A miss is printed in bold."""

from itertools import product as combinations

import product
from instances import CLASSES, chosen, generate_fk, grouped
from running import on_cores
from tables import duration, figure, listing, marked, memory, share, table

LARGE = [(1000, 10, 1000), (1000, 250, 1000), (10_000, 1000, 1000), (100_000, 1000, 1000),
         (200, 10, 10**9)]  # items, knapsacks, largest weight
LARGEST = (1_000_000, 10_000, 1000)
GROWTH = [[(10_000, 100, 1000), (100_000, 1000, 1000), LARGEST],
          [(10_000, 1000, 1000), (100_000, 10_000, 1000)]]
TIME_LIMITS = (0.01, 0.1, 1)


def allowed_seconds(shape, time_limit):
    return 1.1 * time_limit + 0.05 + 1e-6 * shape[0]


def label(shape):
    item_count, knapsack_count, max_weight = shape
    weights = "" if max_weight == 1000 else f", weights to {max_weight:,}"
    return f"{item_count:,}×{knapsack_count:,}{weights}"


def on_shapes(function, shapes, options):
    """Maps each shape and profit class to the function's results, one for each seed."""
    def examine(case):
        (item_count, knapsack_count, max_weight), profit_class, seed = case
        return function(generate_fk(item_count, knapsack_count, profit_class, seed, max_weight))

    cases = list(combinations(shapes, CLASSES, range(1, (options.sample or 1) + 1)))
    results = {}
    for case, result in zip(cases, on_cores(examine, cases, options.jobs)):
        results.setdefault(case[:2], []).append(result)
    return results


def worst(answers):
    return max(answer.seconds for answer in answers), max(answer.mebibytes for answer in answers)


def size_cell(answers, most_seconds, most_mebibytes):
    seconds, mebibytes = worst(answers)
    converged = min(answer.converged for answer in answers)
    cell = [marked(duration(seconds), seconds <= most_seconds),
            marked(memory(mebibytes), mebibytes <= most_mebibytes)]
    return ", ".join(cell + [f"**{converged} of 5 converged**"] * (converged < 5))


def growth_cell(smaller, larger):
    time, space = (after / before for before, after in zip(worst(smaller), worst(larger)))
    cell = [marked(f"{figure(time)}× time", time <= 15),
            marked(f"{figure(space)}× memory", space <= 12)]
    finished = all(answer.all_converged for answer in smaller + larger)
    return ", ".join(cell + ["**not converged**"] * (not finished))


def scale(options):
    """the five bounds on up to 1,000,000 items and on weights up to 1e9, and their growth"""
    shapes = dict.fromkeys(LARGE + [shape for series in GROWTH for shape in series])
    answers = on_shapes(lambda instance: product.call("bounds", instance, options.time_limit),
                        shapes, options)
    targets = {**{shape: (2, 256) for shape in LARGE},
               LARGEST: (allowed_seconds(LARGEST, options.time_limit), 2048)}
    table(f"All five bounds on the FK recipe{', worst seed' * bool(options.sample)}, stopped at "
          f"{options.time_limit:g} s. Bold misses 2 s or 256 MiB (the default limits, in the last "
          "row).", ["size", *CLASSES],
          [[label(shape), *(size_cell(answers[shape, kind], *target) for kind in CLASSES)]
           for shape, target in targets.items()])
    table("Ten times the items and knapsacks. Bold misses 15× time or 12× memory.",
          ["from", "to", *CLASSES],
          [[label(small), label(large),
            *(growth_cell(answers[small, kind], answers[large, kind]) for kind in CLASSES)]
           for series in GROWTH for small, large in zip(series, series[1:])])


def limits(options):
    """how closely time limits are kept, at each of those sizes"""
    cases = list(combinations(("bounds", "solve"), TIME_LIMITS))
    shapes = [*LARGE, LARGEST]
    answers = on_shapes(lambda instance: [product.call(task, instance, limit)
                                          for task, limit in cases], shapes, options)

    def cell(shape, limit, column):
        longest = max(answer.seconds for answer in column)
        return marked(duration(longest), longest <= allowed_seconds(shape, limit))

    def row(shape):
        columns = list(zip(*(of_seed for kind in CLASSES for of_seed in answers[shape, kind])))
        return [label(shape),
                *(cell(shape, limit, column) for (_, limit), column in zip(cases, columns)),
                duration(max(answer.other_seconds for column in columns for answer in column))]

    table("The longest computing time under each limit, over the four profit classes. "
          "Bold is past the limit + 10% + 50 ms + 1 µs an item.",
          ["size", *(f"{task}, {limit:g} s" for task, limit in cases), "reading and writing"],
          [row(shape) for shape in shapes])


def single(options):
    """the published instances with one knapsack"""
    answers = on_cores(lambda instance: product.call("solve", instance, options.time_limit),
                       chosen(options, ["single-knapsack"]), options.jobs)
    families = grouped(answers, lambda answer: "Pisinger" if answer.instance.name.startswith(
        "knapPI") else "Jooken, Leyman and De Causmaecker")
    table(f"One knapsack, {options.time_limit:g} s each.",
          ["instances", "proven", "within 0.1 s", "slowest", "memory", "largest gap"],
          [[name, share(answer.proven for answer in group),
            share(answer.proven and answer.seconds < 0.1 for answer in group),
            duration(worst(group)[0]), memory(worst(group)[1]),
            f"{max(answer.gap for answer in group):.2g}"] for name, group in families.items()])
    listing("Not proven", [answer.instance.name for answer in answers if not answer.proven])
