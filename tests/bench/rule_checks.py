"""Checks a report against every rule of its instance and the known answers, exactly."""

from collections import Counter
from collections.abc import Iterator

from rule_instances import Number, RuleInstance, amount_in, may_take


def load_total(instance: RuleInstance, load: dict, amount: str) -> Number:
    return sum(amount_in(str(load["id"]), instance.items[str(item)][amount])
               for item in load["items"])


def load_faults(instance: RuleInstance, load: dict) -> Iterator[str]:
    knapsack = instance.knapsacks[str(load["id"])]
    items = [instance.items[str(item)] for item in load["items"]]
    weight = load_total(instance, load, "weight")
    if (weight, load_total(instance, load, "profit")) != (load["weight"], load["profit"]):
        yield f"knapsack {load['id']} misstates its weight or profit"
    classes = {str(item["class"]) for item in items if "class" in item}
    measures = [("capacity", weight, knapsack["capacity"]),
                ("max_items", len(items), knapsack.get("max_items")),
                ("max_classes", len(classes), knapsack.get("max_classes")),
                *((f"limit on {resource}", sum(item["uses"].get(resource, 0) for item in items),
                   limit) for resource, limit in knapsack["limits"].items())]
    for name, held, most in measures:
        if most is not None and held > most:
            yield f"knapsack {load['id']} holds {held}, over its {name} of {most}"


def selection_faults(instance: RuleInstance, packing: dict) -> Iterator[str]:
    left_out = set(map(str, packing["unpacked"]))
    packed = {str(item) for load in packing["knapsacks"] for item in load["items"]}
    for name, item in instance.items.items():
        if item["required"] and name in left_out:
            yield f"item {name} is required, and left out"
        if name in packed and left_out.intersection(map(str, item["requires"])):
            yield f"item {name} is packed without all that it requires"


def listing_faults(instance: RuleInstance, packing: dict) -> Iterator[str]:
    """The other checks can only add up a packing that passes these."""
    loads = packing["knapsacks"]
    listed = [item for load in loads for item in load["items"]] + packing["unpacked"]
    if Counter(map(str, listed)) != Counter({name: item["quantity"]
                                             for name, item in instance.items.items()}):
        yield "the packing does not list every item once"
        return
    for name, copies in Counter(str(load["id"]) for load in loads).items():
        quantity = instance.knapsacks.get(name, {"quantity": 0})["quantity"]
        if quantity != "unlimited" and copies > quantity:
            yield f"the packing has {copies} of knapsack {name}, and the instance {quantity}"
    for load in loads:
        for item in load["items"]:
            if not may_take(str(load["id"]), instance.items[str(item)]):
                yield f"item {item} is not allowed in knapsack {load['id']}"


def packing_faults(instance: RuleInstance, report: dict) -> Iterator[str]:
    packing = report["packing"]
    if unreadable := list(listing_faults(instance, packing)):
        yield from unreadable
        return
    yield from selection_faults(instance, packing)
    used = [load for load in packing["knapsacks"] if load["items"]]
    for load in used:
        yield from load_faults(instance, load)
    cost = sum(instance.knapsacks[str(load["id"])]["cost"] for load in used)
    if (cost, len(used)) != (packing["cost"], packing["knapsacks_used"]):
        yield f"the packing misstates its cost of {cost} or its {len(used)} knapsacks"
    earned = sum(load_total(instance, load, "profit") for load in used) - cost
    if earned != report["lower_bound"]:
        yield f"the packing earns {earned}, not the stated {report['lower_bound']}"


def answer_faults(instance: RuleInstance, report: dict) -> Iterator[str]:
    status, lower, upper = report["status"], report["lower_bound"], report["upper_bound"]
    if (status == "optimal") != (lower is not None and lower == upper):
        yield f"status is {status} with bounds {lower} and {upper}"
    if (status in ("infeasible", "unknown")) != (report["packing"] is None):
        yield f"status is {status}, {'with' if report['packing'] else 'without'} a packing"
    if status == "infeasible" and instance.best_known is not None:
        yield f"called infeasible, though a packing earns {instance.best_known}"
    if lower is not None and instance.expected.get("infeasible"):
        yield "has a packing, though it is known to have none"
    if lower is not None and instance.at_most is not None and lower > instance.at_most:
        yield f"lower_bound {lower} beats the known bound {instance.at_most}"
    attained = [value for value in (lower, instance.best_known) if value is not None]
    values = {name: bound["value"] for name, bound in (report["bounds"] or {}).items()}
    for name, value in {"upper_bound": upper, **values}.items():
        if attained and value is not None and value < max(attained):
            yield f"{name} {value} is below the {max(attained)} of a known packing"


def faults(instance: RuleInstance, report: dict) -> list[str]:
    """Everything that the report gets wrong. Running out of time is no fault."""
    return [*(packing_faults(instance, report) if report["packing"] else []),
            *answer_faults(instance, report)]
