"""Instances for the benchmarks: read from files or made by `mkpd generate`, and sampled."""

from collections import defaultdict
from contextlib import suppress
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from pathlib import Path
from statistics import correlation

from running import mkpd_output, parse_exactly

METHODS = ("linear", "surrogate", "lagrangian", "column_generation", "combined")
CLASSES = ("uncorrelated", "weak", "strong", "subset-sum")
ARRAYS = ("profits", "weights", "capacities")
FK_SETS = ("fk_1", "fk_2", "fk_3", "fk_4")
FAMILIES = ("files", "invoices", "freight", "projects", "machines", "cuts", "adverts", "parcels",
            "tariff")


@dataclass
class Instance:
    set: str
    name: str
    profits: list
    weights: list
    capacities: list
    expected: dict = field(default_factory=dict)
    quantities: list | None = None  # of the items, if it has any; a knapsack's copies are listed

    @property
    def copies(self) -> list[int]:
        """Each item's index, as often as its quantity."""
        quantities = self.quantities or [1] * len(self.weights)
        return [item for item, quantity in enumerate(quantities) for _ in range(quantity)]

    @property
    def shape(self):
        return len(self.weights), len(self.capacities)

    @property
    def size(self):
        return "{:,}×{:,}".format(*self.shape)

    @property
    def known_profit(self):
        """The best known profit, or None."""
        return self.expected.get("optimum", self.expected.get("best_known"))

    @cached_property
    def profit_class(self):
        margins = {profit - weight for profit, weight in zip(self.profits, self.weights)}
        if len(margins) <= 1:
            return "strong" if any(margins) else "subset-sum"
        columns = [list(map(float, column)) for column in (self.profits, self.weights)]
        related = all(min(column) < max(column) for column in columns) \
            and correlation(*columns) > 0.65
        return "weak" if related else "uncorrelated"

    @property
    def family(self) -> str | None:
        start = self.name.partition("-")[0]
        return start if start in FAMILIES else None

    def as_json(self):
        if self.quantities:
            items = ",".join('{"profit":%s,"weight":%s,"quantity":%s}' % item
                             for item in zip(self.profits, self.weights, self.quantities))
            knapsacks = ",".join('{"capacity":%s,"quantity":%s}' % (capacity, len(list(copies)))
                                 for capacity, copies in groupby(self.capacities))
            return f'{{"items":[{items}],"knapsacks":[{knapsacks}]}}'
        return "{%s}" % ",".join(f'"{key}":[{",".join(map(str, getattr(self, key)))}]'
                                 for key in ARRAYS)

    def require_integers(self) -> None:
        if Decimal in {type(number) for key in ARRAYS for number in getattr(self, key)}:
            raise SystemExit(f"{self.name} has decimals, and other solvers are given only integers")

    def as_text(self):
        """What a peer reads."""
        self.require_integers()
        items = [f"{self.profits[item]} {self.weights[item]}" for item in self.copies]
        return "\n".join([f"{len(items)} {len(self.capacities)}", *items,
                          " ".join(map(str, self.capacities)), ""])


def as_arrays(body: dict) -> dict:
    """A body that lists items and knapsacks, as arrays with the items' quantities beside them."""
    items, knapsacks = body["items"], body["knapsacks"]
    return {"profits": [item["profit"] for item in items],
            "weights": [item["weight"] for item in items],
            "quantities": [item.get("quantity", 1) for item in items],
            "capacities": [knapsack["capacity"] for knapsack in knapsacks
                           for _ in range(knapsack.get("quantity", 1))]}


def from_body(set_name, name, body, expected=None):
    with suppress(KeyError, TypeError, AttributeError):
        body = as_arrays(body)
    arrays = [body.get(key) for key in ARRAYS]
    if not all(isinstance(array, list) and set(map(type, array)) <= {int, Decimal}
               for array in arrays):
        raise SystemExit(f"{name}: the benchmarks need profits, weights and capacities, "
                         "as three arrays of numbers or as lists of items and knapsacks")
    return Instance(set_name, name, *arrays, expected or {}, body.get("quantities"))


def read(path):
    """An entry is a request body or {"name", "instance", "expected"}; .jsonl has one a line."""
    path = Path(path)
    if not path.is_file():
        raise SystemExit(f"there is no instance file {path}; INSTANCES names the folder")
    text = path.read_text(encoding="utf-8-sig")
    try:
        entries = [parse_exactly(document) for document in
                   (text.splitlines() if path.suffix == ".jsonl" else [text]) if document.strip()]
    except ValueError as error:
        raise SystemExit(f"{path} is not JSON: {error}") from None
    if not entries or not all(isinstance(entry, dict) for entry in entries):
        raise SystemExit(f"{path} does not hold instances")
    return [from_body(path.stem, entry.get("name", f"{path.name}:{line}"),
                      entry.get("instance", entry), entry.get("expected"))
            for line, entry in enumerate(entries, 1)]


def generate(set_name, *flags):
    flags = [str(flag) for flag in flags]
    body = parse_exactly(mkpd_output("generate", *flags))
    # A family's name holds all its flags.
    is_family = body["name"].startswith(FAMILIES)
    return from_body(set_name, body["name"] if is_family else " ".join(flags), body)


def generate_fk(item_count, knapsack_count, profit_class, seed=1, max_weight=1000):
    return generate("generated", "--items", item_count, "--knapsacks", knapsack_count,
                    "--class", profit_class, "--max-weight", max_weight, "--seed", seed)


def grouped(things, key):
    groups = defaultdict(list)
    for thing in things:
        groups[key(thing)].append(thing)
    return groups


def sample(instances, count):
    """The same `count` instances every time, spread evenly over sizes, and over profit classes
    or families."""
    shapes = list(grouped(instances, lambda instance: instance.family or instance.shape).values())
    turn = sum(instances[0].set.encode())  # so that small samples of several sets differ in kind
    ranked = []
    for row, of_shape in enumerate(shapes[turn % len(shapes):] + shapes[:turn % len(shapes)]):
        cells = grouped(of_shape, lambda instance: instance.shape if instance.family
                        else instance.profit_class).values()
        for column, cell in enumerate(cells):
            ranked += [((depth, (column - row - turn) % len(cells), row), instance)
                       for depth, instance in enumerate(cell)]
    ranked.sort(key=lambda entry: entry[0])
    kept = {id(instance) for _, instance in ranked[:count]}
    return [instance for instance in instances if id(instance) in kept]


def chosen(options, default_sets, default_sample=None):
    """The files given, or else the named sets of the instances folder; each file sampled."""
    paths = options.files or [options.instances / f"{name}.jsonl"
                              for name in options.sets or default_sets]
    count = options.sample or default_sample
    return [instance for path in paths for instance in sample(read(path), count)]
