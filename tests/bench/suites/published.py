"""Proving optima on the published instances. Disagreeing with a reference optimum is a fault."""

from collections import Counter
from statistics import median

import product
from instances import CLASSES, FK_SETS, chosen, grouped
from running import on_cores
from tables import duration, listing, memory, percent, share, table


def solve_all(instances, options):
    return on_cores(lambda instance: product.call("solve", instance, options.time_limit,
                                                  certify=options.verify), instances, options.jobs)


def row(name, answers):
    classes = grouped(answers, lambda answer: answer.instance.profit_class)
    return [name, share(answer.proven for answer in answers),
            *(share(answer.proven for answer in classes[kind]) if kind in classes else ""
              for kind in CLASSES),
            sum(answer.proven and answer.seconds <= 1 for answer in answers),
            duration(median(answer.seconds for answer in answers)),
            percent(max(answer.gap for answer in answers)),
            memory(max(answer.mebibytes for answer in answers))]


def print_without_optimum(answers):
    unsettled = [answer for answer in answers if "best_known" in answer.instance.expected]
    news = [[answer.instance.name, answer.instance.known_profit, answer.lower, answer.upper]
            for answer in unsettled
            if answer.proven or (answer.lower or 0) > answer.instance.known_profit]
    if unsettled:
        table(f"The reference table has no proven optimum for {len(unsettled)} instances. "
              f"{sum(answer.proven for answer in unsettled)} of them are proven here, and "
              f"{sum(lower > known for _, known, lower, _ in news)} beat its packing.",
              ["instance", "reference packing", "packing", "upper bound"], news)


def solve(options):
    """optima proven on the published instances, for each set and class"""
    answers = solve_all(chosen(options, ["small", *FK_SETS]), options)
    sets = grouped(answers, lambda answer: answer.instance.set)
    table(f"Proven optimal within {options.time_limit:g} s.",
          ["set", "proven", *CLASSES, "within 1 s", "median", "largest gap", "memory"],
          [row(name, group) for name, group in {**sets, "**all**": answers}.items()])
    left = Counter(f"{answer.instance.size} {answer.instance.profit_class}"
                   for answer in answers if not answer.proven)
    listing("Not proven", [f"{count} of {kind}" for kind, count in left.most_common()], most=40)
    optima = [(answer, answer.instance.expected["optimum"]) for answer in answers
              if "optimum" in answer.instance.expected and answer.lower is not None]
    disputed = [answer.instance.name for answer, optimum in optima
                if not answer.lower <= optimum <= answer.upper]
    listing(f"Disagreements with {len(optima):,} reference optima", disputed or ["none"])
    print_without_optimum(answers)
    if options.verify:
        product.print_certificates(answers)


def everyday(options):
    """small instances of kinds that trip other solvers"""
    answers = solve_all(chosen(options, ["everyday"]), options)
    slowest = max(answers, key=lambda answer: answer.seconds)
    table("Everyday instances.", ["proven within 0.1 s", "slowest"],
          [[share(answer.proven and answer.seconds <= 0.1 for answer in answers),
            f"{duration(slowest.seconds)} ({slowest.instance.name})"]])
