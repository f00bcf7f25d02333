"""The product beside another build of it, or beside itself with a technique switched off."""

import re
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path
from statistics import mean

import product
from families import fresh
from instances import FK_SETS, Instance, chosen, grouped, sample
from product import Answer, Build
from running import on_cores
from tables import duration, listing, percent, share, table, typical

TUNING_TABLE = Path(__file__).resolve().parents[3] / "core" / "support" / "tuning.def"
PUBLISHED = ["small", *FK_SETS]
PUBLISHED_SAMPLE, REAL_SAMPLE = 8, 18  # of each file, in the ablation


def in_turn(builds: list[Build], instances: list[Instance],
            options: Namespace) -> list[list[Answer]]:
    """For each instance, each build's answer. They share a core, and take turns to go first."""
    def examine(index: int) -> list[Answer]:
        order = [(index + step) % len(builds) for step in range(len(builds))]
        answers = {at: product.call(options.task, instances[index], options.time_limit,
                                    build=builds[at]) for at in order}
        return [answers[at] for at in range(len(builds))]

    return on_cores(examine, range(len(instances)), options.jobs)


def finished_word(options: Namespace) -> str:
    return "proven" if options.task == "solve" else "converged"


def typical_time(answers: Sequence[Answer], options: Namespace) -> float:
    return typical(answer.seconds if answer.finished(options.task) else options.time_limit
                   for answer in answers)


def build_row(name: str, pairs: list[list[Answer]], options: Namespace) -> list[str]:
    ours, theirs = zip(*pairs)
    our_time, their_time = typical_time(ours, options), typical_time(theirs, options)
    totals = [sum(answer.seconds for answer in column) for column in (ours, theirs)]
    return [name, *(share(answer.finished(options.task) for answer in column)
                    for column in (ours, theirs)),
            duration(our_time), duration(their_time), f"{our_time / their_time:.2f}",
            f"{totals[0] / max(totals[1], 1e-6):.2f}"]


def check_identical(pairs: list[list[Answer]]) -> None:
    """Only a run that no limit cut short is repeatable."""
    whole = [pair for pair in pairs if all(answer.completed for answer in pair)]
    differing = 0
    for ours, theirs in whole:
        members = sorted(name for name in ours.digests | theirs.digests
                         if ours.digests.get(name) != theirs.digests.get(name))
        if members:
            differing += 1
            product.note_faults(ours.instance, [f"the builds differ in {', '.join(members)}"])
    print(f"\nOf {len(whole):,} instances that both completed, {len(whole) - differing:,} have "
          "identical reports, timings aside.")


def builds(options: Namespace) -> None:
    """this build beside the one of --against: instances finished, and the ratio of times"""
    pairs = in_turn([product.OURS, Build(options.against)], chosen(options, PUBLISHED), options)
    sets = grouped(pairs, lambda pair: pair[0].instance.set)
    word = finished_word(options)
    table(f"`{options.task}`, {options.time_limit:g} s each, beside the other build. Time is the "
          "geometric mean, with an unfinished instance counted at the limit.",
          ["set", word, f"other {word}", "time", "other time", "ratio", "ratio of total times"],
          [build_row(name, group, options) for name, group in {**sets, "**all**": pairs}.items()])
    for title, at in (("this build", 0), ("the other", 1)):
        listing(f"Finished only by {title}",
                [pair[0].instance.name for pair in pairs
                 if pair[at].finished(options.task) and not pair[1 - at].finished(options.task)])
    if options.identical:
        check_identical(pairs)


def switches() -> list[str]:
    return re.findall(r"^TUNE\(bool,\s*(use_\w+),\s*true\)", TUNING_TABLE.read_text(), re.MULTILINE)


def ablation_groups(options: Namespace) -> dict[str, list[Instance]]:
    if options.sets or options.files:
        return grouped(chosen(options, []), lambda instance: instance.set)
    real = sample(fresh(options.seed), options.sample or REAL_SAMPLE) if options.fresh \
        else chosen(options, ["real"], REAL_SAMPLE)
    return {"published": chosen(options, PUBLISHED, PUBLISHED_SAMPLE), real[0].set: real}


def ablation(options: Namespace) -> None:
    """each technique switched off in turn: instances finished, time and gap"""
    names = options.switches or switches()
    variants = [product.OURS, *(product.OURS.tuned(f"{name}=0") for name in names)]
    header, rows = ["without"], [[label] for label in ["nothing", *(f"`{name}`" for name in names)]]
    for group, instances in ablation_groups(options).items():
        columns = list(zip(*in_turn(variants, instances, options)))
        header += [f"{group}: {finished_word(options)}", "time", "mean gap"]
        for row, answers in zip(rows, columns):
            ratio = typical_time(answers, options) / typical_time(columns[0], options)
            row += [share(answer.finished(options.task) for answer in answers), f"{ratio:.2f}×",
                    percent(mean(answer.gap for answer in answers))]
    table(f"`{options.task}`, {options.time_limit:g} s each. Time is the geometric mean over that "
          "of the first row, with an unfinished instance counted at the limit.", header, rows)
