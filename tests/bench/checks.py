"""Checks a report against its instance and the known answers, in exact arithmetic."""

from collections import Counter
from fractions import Fraction

from instances import Instance

TOLERANCE = Fraction("1e-6")  # the product's default
AGREEMENT = Fraction("1.1e-6")  # between a converged bound and its expected value

# The first of each pair never exceeds the second.
ORDER = [("combined", "surrogate"), ("combined", "column_generation"),
         ("column_generation", "lagrangian"), ("lagrangian", "linear"), ("surrogate", "linear")]


def packing_faults(instance, report):
    loads = report["packing"]["knapsacks"]
    listed = [item for load in loads for item in load["items"]] + report["packing"]["unpacked"]
    if sorted(listed) != instance.copies:
        yield "the packing does not list every item once"
        return
    if len(loads) != len(instance.capacities):
        yield "the packing does not list every knapsack"
    total = 0
    for index, (load, capacity) in enumerate(zip(loads, instance.capacities)):
        weight = sum(instance.weights[item] for item in load["items"])
        profit = sum(instance.profits[item] for item in load["items"])
        total += profit
        if weight > capacity:
            yield f"knapsack {index} holds {weight}, over its capacity {capacity}"
        if (weight, profit) != (load["weight"], load["profit"]):
            yield f"knapsack {index} misstates its weight or profit"
    if total != report["lower_bound"]:
        yield f"the packing earns {total}, not the stated {report['lower_bound']}"


def fitting_profit(instance: Instance, loads: list[list[int]]) -> tuple[int, bool]:
    """What a peer's packing earns, and whether a knapsack was overfilled, as a MIP solver's
    tolerances allow. Such a knapsack loses its least profitable items until it fits."""
    if len(loads) > len(instance.capacities) \
            or Counter(item for load in loads for item in load) - Counter(instance.copies):
        raise ValueError("the packing uses a knapsack or a copy that the instance does not have")
    profit, overfilled = 0, False
    for load, capacity in zip(loads, instance.capacities):
        kept = sorted(load, key=lambda item: -instance.profits[item])
        weight = sum(instance.weights[item] for item in kept)
        overfilled |= weight > capacity
        while weight > capacity:
            weight -= instance.weights[kept.pop()]
        profit += sum(instance.profits[item] for item in kept)
    return profit, overfilled


def summary_faults(instance, report):
    upper, lower = report["upper_bound"], report["lower_bound"]
    if (report["status"] == "optimal") != (upper == lower):
        yield f"status is {report['status']} with bounds {lower} and {upper}"
    if lower > instance.expected.get("optimum", lower):
        yield f"lower_bound {lower} beats the published optimum {instance.expected['optimum']}"
    attained = max(lower, instance.known_profit or 0)
    values = {name: bound["value"] for name, bound in report["bounds"].items()}
    for name, value in {"upper_bound": upper, **values}.items():
        if value < attained:
            yield f"{name} {value} is below the profit {attained} of a known packing"


def bound_faults(instance, report):
    bounds = report["bounds"]
    for name, bound in bounds.items():
        value, at_least = Fraction(bound["value"]), Fraction(bound["at_least"])
        interval = f"{name} [{bound['at_least']}, {bound['value']}]"
        if at_least > value:
            yield f"{interval} is empty"
        if bound["converged"] and value - at_least > TOLERANCE * value:
            yield f"{interval} is called converged"
        if name in instance.expected:
            expected = Fraction(instance.expected[name])
            error = expected / 10**8 + Fraction("5e-7")  # of the reference, and of its printing
            if not at_least - error <= expected <= value + error:
                yield f"{interval} excludes the expected {instance.expected[name]}"
    for tighter, looser in ORDER:
        if {tighter, looser} <= set(bounds) and \
                bounds[tighter]["at_least"] > bounds[looser]["value"]:
            yield f"{tighter} is above {looser}"


def faults(instance, report):
    """Everything that the report gets wrong. Running out of time is no fault."""
    return [*packing_faults(instance, report), *summary_faults(instance, report),
            *bound_faults(instance, report)]


def shortfalls(instance, report, methods):
    """The bounds that have an expected value and have not converged to it."""
    for name in methods:
        if name in instance.expected:
            bound, expected = report["bounds"].get(name), Fraction(instance.expected[name])
            if not bound or not bound["converged"]:
                yield f"{name} has not converged ({report['stop_reason']})"
            elif abs(Fraction(bound["value"]) - expected) > AGREEMENT * expected:
                yield f"{name} is {bound['value']}, expected {instance.expected[name]}"
