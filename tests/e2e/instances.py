"""The instances that the black-box tests send."""

import itertools
import random


def small(seed=0):
    """Solved at once, and small enough for `optimum`."""
    draw = random.Random(seed).randint
    return {
        "profits": [draw(10, 99) for _ in range(7)],
        "weights": [draw(10, 60) for _ in range(7)],
        "capacities": [draw(40, 80) for _ in range(2)],
    }


def optimum(instance):
    """By trying every assignment."""
    capacities, best = instance["capacities"], 0
    for places in itertools.product(range(len(capacities) + 1), repeat=len(instance["weights"])):
        room, profit = capacities + [0], 0
        for place, weight, gain in zip(places, instance["weights"], instance["profits"]):
            room[place] -= weight
            profit += gain if place < len(capacities) else 0
        if min(room[:-1]) >= 0:
            best = max(best, profit)
    return best


def _endless():
    draw = random.Random(1).randint
    weights = [draw(10**11, 10**12) for _ in range(600)]
    return {"weights": weights, "capacities": [draw(11 * 10**11, 17 * 10**11) for _ in range(200)]}


# A solve of this runs to its time limit: profit is weight, the weights are huge and random, and
# about three fit a knapsack, so the bounds are weak and there are very many packings near the best.
ENDLESS = _endless()
