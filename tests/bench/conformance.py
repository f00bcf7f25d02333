"""Compares the product with every known answer in a folder of .jsonl files."""

import argparse
from pathlib import Path

import checks
import product
import rule_instances
from instances import METHODS, read
from running import CORES, on_cores
from tables import share, table

PATIENT_SECONDS = 60  # for an instance with expected bounds, which must converge
BRIEF_SECONDS = 0.05  # for the other calls, which must only be valid wherever they stop
RULES_SECONDS = 0.02


def examine(instance):
    expected = [name for name in METHODS if name in instance.expected]
    bounds = product.call("bounds", instance, PATIENT_SECONDS if expected else BRIEF_SECONDS)
    missed = list(checks.shortfalls(instance, bounds.report, METHODS))
    product.note_faults(instance, missed)
    return len(expected), len(missed), product.call("solve", instance, BRIEF_SECONDS).proven


def row(path):
    faults_before = len(product.faults)
    expected, missed, proven = zip(*on_cores(examine, read(path), len(CORES)))
    return [path.stem, len(expected), f"{sum(expected) - sum(missed):,}/{sum(expected):,}",
            share(proven), len(product.faults) - faults_before]


def examine_with_rules(instance):
    product.call("bounds", instance, RULES_SECONDS, certify=True)
    return product.call("solve", instance, RULES_SECONDS).proven


def rules_row(path):
    faults_before = len(product.faults)
    proven = on_cores(examine_with_rules, rule_instances.read(path), len(CORES))
    return [path.stem, len(proven), share(proven), len(product.faults) - faults_before]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    folder = parser.parse_args().folder
    paths = sorted(folder.glob("*.jsonl"))
    if not paths:
        parser.error(f"{folder} holds no .jsonl file; INSTANCES names the folder")
    table("Conformance.",
          ["file", "instances", "expected bounds met", f"proven in {BRIEF_SECONDS} s", "faults"],
          [row(path) for path in paths])
    if rules_paths := sorted(folder.glob("rules/*.jsonl")):
        table("With rules.", ["file", "instances", f"proven in {RULES_SECONDS} s", "faults"],
              [rules_row(path) for path in rules_paths])
    product.finish()


if __name__ == "__main__":
    main()
