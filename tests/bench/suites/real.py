"""Data in the shapes that people bring, and the generated cases that have a target of their own."""

from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from statistics import median

import product
from families import SHARES, generate_family, real_or_fresh
from instances import CLASSES, Instance, generate, generate_fk, grouped
from product import Answer
from running import on_cores
from tables import duration, listing, marked, memory, percent, share, table

EARLY_SECONDS = 1
QUANTITIES = (100, 1000, 10_000, 40_000)  # with 2.5 times as many knapsacks


@dataclass
class Outcome:
    bounds: Answer
    early: Answer
    final: Answer


def examine(instance: Instance, time_limit: float) -> Outcome:
    early = product.call("solve", instance, min(EARLY_SECONDS, time_limit))
    settled = early.proven or time_limit <= EARLY_SECONDS
    return Outcome(product.call("bounds", instance, time_limit), early,
                   early if settled else product.call("solve", instance, time_limit))


def family_row(name: str, outcomes: list[Outcome]) -> list[str]:
    return [name, share(outcome.bounds.all_converged for outcome in outcomes),
            share(outcome.final.proven for outcome in outcomes),
            percent(max(outcome.final.gap for outcome in outcomes)),
            share(outcome.early.proven for outcome in outcomes),
            percent(max(outcome.early.gap for outcome in outcomes)),
            memory(max(max(outcome.bounds.mebibytes, outcome.final.mebibytes)
                       for outcome in outcomes))]


def real(options: Namespace) -> None:
    """bounds converged, optima proven and gaps on everyday data, for each family"""
    outcomes = on_cores(partial(examine, time_limit=options.time_limit), real_or_fresh(options),
                        options.jobs)
    families = grouped(outcomes, lambda outcome: outcome.final.instance.family or "other")
    early = f"in {min(EARLY_SECONDS, options.time_limit):g} s"
    table(f"Everyday data, {options.time_limit:g} s for `bounds` and as much for `solve`.",
          ["family", "five bounds converged", "proven", "largest gap", f"proven {early}",
           f"largest gap {early}", "memory"],
          [family_row(name, group) for name, group in {**families, "**all**": outcomes}.items()])
    listing("Not converged", [outcome.bounds.instance.name for outcome in outcomes
                              if not outcome.bounds.all_converged], most=40)
    finals = sorted((outcome.final for outcome in outcomes), key=lambda answer: -answer.gap)
    listing("Not proven", [f"{answer.instance.name} ({100 * answer.gap:.2g}%)"
                           for answer in finals if not answer.proven], most=40)


@dataclass
class Case:
    label: str
    task: str
    make: Callable[[int], Instance]  # from a seed
    most_seconds: float
    most_mebibytes: float = 2048


def generate_bulk(quantity: int, profit_class: str, seed: int) -> Instance:
    return generate("generated", "--recipe", "bulk", "--max-quantity", quantity,
                    "--knapsacks", quantity * 5 // 2, "--class", profit_class, "--seed", seed)


CASES = [
    Case("uncorrelated 1,000×400", "bounds", partial(generate_fk, 1000, 400, "uncorrelated"), 1),
    Case("uncorrelated 1,000×250, weights to a million", "bounds",
         partial(generate_fk, 1000, 250, "uncorrelated", max_weight=10**6), 2),
    Case("uncorrelated 10,000×4,000", "bounds",
         partial(generate_fk, 10_000, 4000, "uncorrelated"), 10, 512),
    Case("200 files on 5 discs", "solve",
         lambda seed: generate_family("files", 200, 5, SHARES[seed % 3], seed), 1),
    Case("60 to 70 invoices to 10 payments", "solve",
         lambda seed: generate_family("invoices", 60 + 5 * seed % 11, 10, SHARES[seed % 3], seed),
         1),
]


def on_seeds(case: Case, options: Namespace) -> list[Answer]:
    return on_cores(lambda seed: product.call(case.task, case.make(seed), options.time_limit),
                    range(options.seed, options.seed + (options.sample or 3)), options.jobs)


def case_row(case: Case, answers: list[Answer]) -> list[str]:
    slowest = max(answer.seconds for answer in answers)
    mebibytes = max(answer.mebibytes for answer in answers)
    done = [answer.finished(case.task) for answer in answers]
    return [case.label, f"`{case.task}` in {case.most_seconds:g} s", marked(share(done), all(done)),
            duration(median(answer.seconds for answer in answers)),
            marked(duration(slowest), slowest <= case.most_seconds),
            marked(memory(mebibytes), mebibytes <= case.most_mebibytes),
            percent(max(answer.gap for answer in answers))]


def shapes(options: Namespace) -> None:
    """large masters, large weights and exact fills, each against its target"""
    table(f"Generated cases, stopped at {options.time_limit:g} s. Finished means all five bounds "
          "converged, or the optimum proven. Bold misses the target, or 512 MiB at 10,000×4,000.",
          ["case", "target", "finished", "median", "slowest", "memory", "largest gap"],
          [case_row(case, on_seeds(case, options)) for case in CASES])


def quantities(options: Namespace) -> None:
    """solve with 25 kinds of item in growing quantities, and equal knapsacks"""
    def cell(quantity: int, profit_class: str) -> str:
        case = Case(profit_class, "solve", partial(generate_bulk, quantity, profit_class), 0.2)
        answers = on_seeds(case, options)
        slowest = max(answer.seconds for answer in answers)
        unproven = sum(not answer.proven for answer in answers)
        return marked(duration(slowest) + f", {unproven} unproven" * (unproven > 0),
                      slowest <= case.most_seconds and not unproven)

    table(f"25 kinds of item, slowest of {options.sample or 3} seeds, stopped at "
          f"{options.time_limit:g} s. Bold is not proven in 0.2 s.",
          ["quantities up to", "knapsacks", *CLASSES],
          [[f"{quantity:,}", f"{quantity * 5 // 2:,}", *(cell(quantity, kind) for kind in CLASSES)]
           for quantity in QUANTITIES])
