"""Instances in the shapes of everyday data: those of real.jsonl, or fresh ones like them."""

import random
from argparse import Namespace

from instances import FAMILIES, Instance, chosen, generate, sample

ITEM_COUNTS = (40, 60, 150, 250, 700, 1400, 4000)  # each is varied by up to a third
ITEMS_A_KNAPSACK = (3, 3, 4, 6, 8, 12)
SHARES = (0.7, 0.9, 0.98)


def generate_family(family: str, item_count: int, knapsack_count: int, share: float,
                    seed: int) -> Instance:
    instance = generate("fresh", "--recipe", family, "--items", item_count,
                        "--knapsacks", knapsack_count, "--share", share, "--seed", seed)
    if family == "invoices":
        instance.expected["optimum"] = sum(instance.capacities)
    return instance


def fresh(seed: int) -> list[Instance]:
    """Seven of each family. The seed also draws their sizes and shares."""
    draw, instances = random.Random(seed), []
    for family in FAMILIES:
        for around in ITEM_COUNTS:
            item_count = draw.randint(around * 2 // 3, around * 4 // 3)
            instances.append(generate_family(
                family, item_count, round(item_count / draw.choice(ITEMS_A_KNAPSACK)),
                draw.choice(SHARES), draw.randrange(10**6)))
    return instances


def real_or_fresh(options: Namespace) -> list[Instance]:
    if options.fresh:
        return sample(fresh(options.seed), options.sample)
    return chosen(options, ["real"])
