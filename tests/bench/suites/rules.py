"""Instances with rules, each set against its targets."""

import math
import re
from argparse import Namespace
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import product
from instances import grouped
from product import Answer
from rule_instances import RuleInstance, generate, read
from running import on_cores
from tables import duration, listing, marked, memory, percent, share, table

LARGE_RECIPES = ("trucks", "fleet")  # a second resource, and pack_all


@dataclass
class Target:
    text: str
    is_met: Callable[[Answer], bool]
    least_share: float = 1  # of the set's instances


def shortfall(answer: Answer) -> float:
    """How far the packing is below the best known."""
    if answer.lower is None:
        return math.inf
    return float(answer.instance.best_known - answer.lower)


def no_wider_than_peers(answer: Answer) -> bool:
    instance = answer.instance
    return answer.lower is not None and answer.upper is not None and \
        answer.upper - answer.lower <= instance.at_most - instance.best_known


def proven(count: int, among: int) -> Target:
    return Target(f"proven, {count} of {among}", lambda answer: answer.proven, count / among)


TARGETS = {
    "tiny": [proven(150, 150)],
    "larger": [proven(14, 24), Target("a gap of at most 1%", lambda answer: answer.gap <= 0.01),
               Target("no wider than HiGHS and SCIP together", no_wider_than_peers)],
    "assignment": [proven(50, 59), Target(
        "within 0.5% of the best known",
        lambda answer: shortfall(answer) <= 0.005 * abs(float(answer.instance.best_known)))],
    "fewest": [proven(80, 88), Target("at most one knapsack above the optimum",
                                      lambda answer: shortfall(answer) <= 1)],
    "generated": [Target("a gap under 1%", lambda answer: answer.gap < 0.01),
                  Target("under 512 MiB", lambda answer: 0 < answer.mebibytes < 512)],
}


def spread(instances: list[RuleInstance], count: int | None) -> list[RuleInstance]:
    count = min(count or len(instances), len(instances))
    return [instances[place * len(instances) // count] for place in range(count)]


def chosen(options: Namespace) -> list[RuleInstance]:
    sets = [] if options.files else options.sets or list(TARGETS)
    if unknown := set(sets) - set(TARGETS):
        raise SystemExit(f"rules has no set {min(unknown)}; it has {', '.join(TARGETS)}")
    instances = [instance for path in options.files or [] for instance in read(Path(path))]
    for name in sets:
        if name == "generated":
            instances += [generate(recipe, 10_000, 1000, options.seed) for recipe in LARGE_RECIPES]
        else:
            stem = "rules" if name in ("tiny", "larger") else name
            instances += [instance for instance in read(options.instances / f"rules/{stem}.jsonl")
                          if instance.set == name]
    named = [instance for instance in instances if re.search(options.name, instance.name)]
    return [instance for group in grouped(named, lambda instance: instance.set).values()
            for instance in spread(group, options.sample)]


def target_row(name: str, target: Target, answers: list[Answer]) -> list[str]:
    met = [target.is_met(answer) for answer in answers]
    return [name, target.text, marked(share(met), sum(met) / len(met) >= target.least_share)]


def set_row(name: str, answers: list[Answer]) -> list[str]:
    return [name, share(answer.proven for answer in answers),
            percent(max(answer.gap for answer in answers)),
            duration(sum(answer.seconds for answer in answers) / len(answers)),
            memory(max(answer.mebibytes for answer in answers))]


def instance_row(answer: Answer) -> list[str]:
    bounds = answer.lower, answer.upper, answer.instance.best_known, answer.instance.at_most
    return [answer.instance.name, *("" if bound is None else str(bound) for bound in bounds),
            percent(answer.gap), duration(answer.seconds), memory(answer.mebibytes)]


def rules(options: Namespace) -> None:
    """optima proven and gaps on instances with rules, each set against its targets"""
    solve = partial(product.call, "solve", time_limit=options.time_limit, certify=options.verify)
    answers = on_cores(solve, chosen(options), options.jobs)
    sets = grouped(answers, lambda answer: answer.instance.set)
    table(f"Instances with rules, {options.time_limit:g} s each.",
          ["set", "proven", "largest gap", "mean time", "memory"],
          [set_row(name, group) for name, group in sets.items()])
    targets = [(name, target, group) for name, group in sets.items()
               for target in TARGETS.get(name, [])]
    table("Bold misses the target, which is for every instance unless it gives a count.",
          ["set", "target", "met by"], [target_row(*target) for target in targets])
    for name, target, group in targets:
        if target.least_share == 1:
            listing(f"In {name}, missing '{target.text}'",
                    [answer.instance.name for answer in group if not target.is_met(answer)])
    if shown := [answer for answer in answers if options.name or not answer.proven]:
        table("Each instance." if options.name else "Not proven.",
              ["instance", "packing", "bound", "best known", "known bound", "gap", "time",
               "memory"], [instance_row(answer) for answer in shown])
    product.print_certificates(answers)
