"""Instances with rules: the request as it is sent, and what each rule means for one entry."""

import json
from dataclasses import dataclass, field
from decimal import Decimal
from functools import cached_property
from pathlib import Path

from running import mkpd_output, parse_exactly

Number = int | Decimal


@dataclass
class RuleInstance:
    set: str
    name: str
    text: str  # the request, in JSON
    expected: dict = field(default_factory=dict)
    peers: dict = field(default_factory=dict)  # the bounds that other solvers reached, by name

    def as_json(self) -> str:
        return self.text

    @cached_property
    def body(self) -> dict:
        return parse_exactly(self.text)

    @property
    def packs_all(self) -> bool:
        return self.body.get("options", {}).get("pack_all", False)

    @cached_property
    def items(self) -> dict[str, dict]:
        """By id, with the defaults filled in."""
        listed = self.body.get("items") or [{"weight": weight} for weight in self.body["weights"]]
        return {str(item.get("id", index)): {
            "quantity": 1, "uses": {}, "requires": [],
            "profit": 0 if self.packs_all else item["weight"], **item,
            "required": self.packs_all or item.get("required", False)}
            for index, item in enumerate(listed)}

    @cached_property
    def knapsacks(self) -> dict[str, dict]:
        return {str(knapsack.get("id", index)):
                {"quantity": 1, "limits": {}, "cost": int(self.packs_all), **knapsack}
                for index, knapsack in enumerate(self.body["knapsacks"])}

    @property
    def best_known(self) -> Number | None:
        return self.expected.get("optimum", self.expected.get("best_known"))

    @property
    def at_most(self) -> Number | None:
        return self.expected.get("optimum", self.expected.get("at_most"))


def may_take(knapsack_id: str, item: dict) -> bool:
    lists = [item.get(key) for key in ("allowed", "profit", "weight")]
    return all(knapsack_id in map(str, ids) for ids in lists if isinstance(ids, (list, dict)))


def amount_in(knapsack_id: str, amount: Number | dict) -> Number:
    return amount[knapsack_id] if isinstance(amount, dict) else amount


def read(path: Path) -> list[RuleInstance]:
    """Lines of {"name", "instance", "expected"}, whose decimals have at most 15 digits."""
    if not path.is_file():
        raise SystemExit(f"there is no instance file {path}; INSTANCES names the folder")
    instances = []
    for line in filter(str.strip, path.read_text().splitlines()):
        entry = parse_exactly(line)
        is_tiny = entry["name"].startswith("tiny-")
        set_name = path.stem if path.stem != "rules" else "tiny" if is_tiny else "larger"
        instances.append(RuleInstance(
            set_name, entry["name"], json.dumps(entry["instance"], default=float),
            entry.get("expected", {}), entry.get("peers_in_10s", {})))
    return instances


def generate(recipe: str, item_count: int, knapsack_count: int, seed: int) -> RuleInstance:
    text = mkpd_output("generate", f"--recipe={recipe}", f"--items={item_count}",
                       f"--knapsacks={knapsack_count}", f"--seed={seed}")
    return RuleInstance("generated", json.loads(text)["name"], text)
