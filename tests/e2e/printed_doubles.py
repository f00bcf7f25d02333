"""Small instances of doubles as programs print them, and their optima in exact fractions."""

import decimal
import math
import random
from fractions import Fraction


def javascript(value):
    """The shortest digits, with an exponent only below 1e-6, and none of Python's padding."""
    if value == 0 or abs(value) >= 1e-6:
        return format(decimal.Decimal(repr(value)).normalize(), "f")
    return repr(value).replace("e-0", "e-")


PRINTERS = {
    "python": repr,
    "javascript": javascript,
    "spreadsheet": lambda value: f"{value:.15G}",
    "c": lambda value: f"{value:.17g}",
}


def _ratios(draw):
    divisor = draw.choice([3, 6, 7, 9, 60, 2.2046, math.pi])
    return lambda: draw.randint(1, 12) / divisor


def _formulas(draw):
    factor = draw.choice([0.1, 1.1, 0.07, 1.19])
    return lambda: draw.randint(1, 20) * factor + draw.choice([0, 0.2, 100.3 - 100])


def _repeated(draw):
    values = [draw.uniform(1, 10) for _ in range(3)]
    return lambda: draw.choice(values)


SOURCES = [
    _ratios,
    _formulas,
    _repeated,
    lambda draw: lambda: float(draw.randint(1, 9)),
    lambda draw: lambda: draw.randint(1, 999) / 100,
    lambda draw: draw.random,
    lambda draw: lambda: 10 ** draw.uniform(-25, 12),
]
OUTLIERS = [1e-20, 3e-20, 0.1 + 0.2 - 0.3, 2.0**-52, 5e-324, 1e-300, 9e15, 1234567890123456.0, 1e12]


def _column(draw, count):
    source = draw.choice(SOURCES)(draw)
    column = [source() for _ in range(count)]
    for _ in range(draw.choice([0, 0, 1, 2])):
        column[draw.randrange(count)] = draw.choice(OUTLIERS)
    return column


def _capacity(draw, weights):
    """Mostly a sum of weights, which they fit or miss by a hair."""
    total = min(sum(draw.sample(weights, draw.randint(1, min(4, len(weights))))), 9e15)
    return draw.choices([total, float(round(total)), total * 0.9, 9e15], [12, 6, 2, 1])[0]


def instance(seed, most_items=9):
    """Three lists of texts: profits, weights and capacities."""
    draw = random.Random(seed)
    count, printer = draw.randint(2, most_items), draw.choice(list(PRINTERS.values()))
    weights = _column(draw, count)
    profits = weights if draw.random() < 0.15 else _column(draw, count)
    capacities = [_capacity(draw, weights) for _ in range(draw.randint(1, 3))]
    return [[printer(value) for value in column] for column in (profits, weights, capacities)]


def optimum(profits, weights, capacities):
    """Over all subsets: fills the knapsacks in turn, and keeps each subset's earliest finish."""
    scale = math.lcm(*(Fraction(size).denominator for size in weights + capacities))
    weights, capacities = ([int(size * scale) for size in sizes] for sizes in (weights, capacities))
    finish, earned = {0: (0, 0)}, {0: 0}
    for subset in range(1 << len(weights)):
        for item, weight in enumerate(weights if subset in finish else []):
            knapsack, load = finish[subset]
            while knapsack < len(capacities) and load + weight > capacities[knapsack]:
                knapsack, load = knapsack + 1, 0
            larger = subset | 1 << item
            if larger == subset or knapsack == len(capacities):
                continue
            if larger not in finish:
                finish[larger], earned[larger] = (math.inf, 0), earned[subset] + profits[item]
            finish[larger] = min(finish[larger], (knapsack, load + weight))
    return max(earned.values())
