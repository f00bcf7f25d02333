"""Whether another solver is ahead of the product, instance by instance."""

from argparse import Namespace

import product
from families import real_or_fresh
from instances import Instance
from peer import installed
from product import Answer
from running import on_cores
from suites.versus import beats_bound
from tables import listing, table


def leads(ours: Answer, theirs: Answer) -> list[str]:
    """Where the peer is ahead. A bound that a packing beats is wrong, and no lead."""
    found = []
    if theirs.lower is not None and theirs.lower > (ours.lower or 0):
        found.append("packing")
    if theirs.upper is not None and not has_wrong_bound(ours, theirs) \
            and (ours.upper is None or theirs.upper < ours.upper):
        found.append("bound")
    return found


def has_wrong_bound(ours: Answer, theirs: Answer) -> bool:
    attained = max(ours.lower or 0, theirs.lower or 0, ours.instance.known_profit or 0)
    return theirs.upper is not None and theirs.upper < attained


def is_empty(answer: Answer) -> bool:
    return answer.lower is None and answer.upper is None


def interval(answer: Answer) -> str:
    return " to ".join("none" if end is None else f"{end:,}"
                       for end in (answer.lower, answer.upper))


def cell(ours: Answer, theirs: Answer) -> str:
    if is_empty(theirs):
        return "no answer"
    lead = " and ".join(leads(ours, theirs))
    remarks = [f"**ahead in {lead}**" if lead else "not ahead", *["overfilled"] * theirs.overfilled,
               *["wrong bound"] * has_wrong_bound(ours, theirs)]
    return f"{interval(theirs)}: {', '.join(remarks)}"


def ahead(options: Namespace) -> None:
    """for each instance of everyday data, whether HiGHS, SCIP or any --peer is ahead of us"""
    rivals = options.peer or installed("highs", "scip")

    def examine(instance: Instance) -> list[Answer]:
        ours = product.call("solve", instance, options.time_limit)
        asked = [] if ours.proven and not options.even_proven else rivals
        return [ours, *(peer.call(instance, options.time_limit) for peer in asked)]

    results = on_cores(examine, real_or_fresh(options), options.jobs)
    compared = [answers for answers in results if len(answers) > 1]
    table(f"Packing to upper bound after {options.time_limit:g} s, on {len(compared)} instances; "
          f"mkpd proved the other {len(results) - len(compared)}. An overfilled packing counts "
          "for what is left once it fits.",
          ["instance", "mkpd", *(peer.name for peer in rivals)],
          [[ours.instance.name, interval(ours), *(cell(ours, theirs) for theirs in others)]
           for ours, *others in compared])
    for ours, *others in compared:
        product.note_faults(ours.instance, [
            f"{peer.name} packs {theirs.lower}, above our upper bound {ours.upper}"
            for peer, theirs in zip(rivals, others) if beats_bound(theirs, ours)])
    for column, peer in enumerate(rivals, 1):
        names = [answers[0].instance.name for answers in compared
                 if leads(answers[0], answers[column])]
        answered = sum(not is_empty(answers[column]) for answers in compared)
        listing(f"{peer.name} answered {answered} of {len(compared)}, and is ahead on",
                names or ["none"], most=40)
