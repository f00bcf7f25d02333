"""A refusal or a warning names a remedy, and following it gives the right answer.

Unless a case says otherwise, its items have the profits 10, 13 and 7 and the weights 5, 7 and 4,
and one knapsack holds 11, so the optimum is 20.
"""

import json
import re
import urllib.parse
from collections import namedtuple

import harness

# `then` is what the user does: options, in which {} is what the pattern `says` caught, and edits.
Case = namedtuple("Case", "body says then edit given optimum", defaults=({}, ("", ""), {}, 20))

ITEMS = "Item,Value,Weight\na,10,5\nb,13,7\nc,7,4\n"
ONE = {"capacities": "11"}
LAYOUT, FORMAT = {"layout": "{}"}, {"format": "{}"}
NUMBERED = {"profit_column": "1", "weight_column": "2"}
SWAPPED = r"other way round, set the layout option to ([\w,]+)"

TEXT = [
    Case("3 2\n11 1\n10 5\n13 7\n7 4\n", r"for another, set the format option to (\w+)", FORMAT),
    Case("3 1\n11\n10 5\n13 7\n7 4\n", r"follow the lines, set the format option to (\w+)", FORMAT,
         given={"format": "profit_weight"}),
    Case("3 1\n10 5\n13 7\n7 4\n11\n", "leave the option out", {"format": None},
         given={"format": "weight_profit"}),
    Case("3 1 11 10 5 13 7 7 4", r"format option to (capacities_first)", FORMAT),
    Case("5 7 4\n10 13 7\n11\n", SWAPPED, LAYOUT),
    Case("3 1\n11\n5 10\n7 13\n4 7\n", SWAPPED, LAYOUT),
    Case("3 11\n5 10\n7 13\n4 7\n", SWAPPED, LAYOUT),
    Case("3 3\n11 1 1\n10 13 7\n5 7 4\n", r"or the layout option to ([\w,]+)", LAYOUT),
    Case("10 5\n13 7\n7 4\n11\n", r"no counts, set the layout option to ([\w,]+)", LAYOUT),
    Case("11\n10 5\n13 7\n7 4\n", r"no counts, set the layout option to ([\w,]+)", LAYOUT),
    Case("10 13\n5 7\n12 1\n", r"no counts, set the layout option to ([\w,]+)", LAYOUT, optimum=23),
    Case("3 1\n10 5 13 7\n7 4\n11\n", r"layout option, as in ([\w,]+)", LAYOUT),
    Case("10 13 7\n5 7\n11\n", "have 3 and 2", edit=("5 7", "5 7 4")),
    Case("3 1\n10 5\n13 7\n7 4\n", "give the capacities option", ONE),
    Case("10 13 7\n5 7 4\n", "give the capacities option", ONE),
    Case("10 5\n13 7\n7 4\n", "in the profit_column and weight_column", NUMBERED, given=ONE),
    Case("3 9\n10 5\n13 7\n7 4\n", "not read as a table.* profit_column and weight_column",
         NUMBERED, given={"capacities": "25"}, optimum=33),
    Case("5\n7\n4\n", r"set the weight_column option to (\d)", {"weight_column": "{}"},
         given=ONE, optimum=11),
    Case("3\n9\n5\n7\n4\n", r"set the capacities option to (\w+)", {"capacities": "{}"},
         optimum=16),
    Case("3\n9\n5 2\n7 1\n4 1\n", r"for another, set the layout option to ([\w,]+)", LAYOUT,
         optimum=9),
    Case("2\nfirst\n9 3 2\n5\n7\n4\nnext\n9 1 1\n5\n", "send one at a time",
         edit=(r"^2\n|next[\s\S]*", ""), given={"capacities": "2x9"}, optimum=16),
    Case("3 1\n10 500\n13 700\n7 400\n1,100\n", r"to (point) for thousands", {"decimal": "{}"}),
    Case("3 1\n10 1,500\n13 1,700\n7 1,400\n3,100\n", r"or to (comma) for the second",
         {"decimal": "{}"}),
    Case("3 1\n10 5\n13 7\n7 4\n11,5\n", r"decimals, set the decimal option to (\w+)",
         {"decimal": "{}"}),
    Case("10,13 7\n5,7 4\n11\n", r"two numbers, set the decimal option to (\w+)",
         {"decimal": "{}"}),
    Case("3 1\n10 5\n13 7 heavy\n7 4\n11\n", "put a # before", edit=("heavy", "# heavy")),
    Case("merit: 10 13 7\nweights: 5 7 4\ncapacity: 11\n", 'label it "profits"',
         edit=("merit", "profits")),
    Case("gains\n10 13 7\nheft\n5 7 4\ncapacity\n11\n", "label its lists",
         edit=("heft", "weights:")),
]

TABLES = [
    Case(ITEMS, "give the capacities option", ONE),
    Case(ITEMS + "\nLorry,Holds\nx,11\n", r'second table.*capacity_column.*"(Holds)"',
         {"capacity_column": "{}"}),
    Case(ITEMS + "Lorry,Holds,Plate\nx,11,A\n", r'second table.*capacity_column.*"(Holds)"',
         {"capacity_column": "{}"}),
    Case(ITEMS + '\nBox,"Can\nhold"\nx,11\n', r'"Box", "(.*)"', {"capacity_column": "{}"}),
    Case("Lorry,Holds\nx,11\n\n" + ITEMS, "capacity_column", {"capacity_column": "Holds"}),
    Case(ITEMS + "\nBox,Weight\nx,11\n", 'name its column of capacities "capacity"',
         edit=("Box,Weight", "Box,capacity")),
    Case(ITEMS + "\nBox,Weight\nx,11\n", "second table", {"capacity_column": "Weight"}),
    Case(ITEMS + "\nBin,Max load,Max load\nx,99,11\n", "name or number in the capacity_column",
         {"capacity_column": "3"}),
    Case(ITEMS + "\nBin,Capacity,Qty,Count\nx,11,1,4\n", "rename the column",
         edit=("Count", "Wheels")),
    Case(ITEMS + "\nBin,Payload,Max load\nx,11,99\n", r'could be "(\w+)".*capacity_column',
         {"capacity_column": "{}"}),
    Case("Bin,Capacity\nx,11\n\nMerit,Heft\n10,5\n13,7\n7,4\n", "weight_column and profit_column",
         {"profit_column": "Merit", "weight_column": "Heft"}),
    Case("Merit,Heft\n10,5\n13,7\n7,4\n", "other names, give those in the weight_column",
         {"profit_column": "Merit", "weight_column": "Heft"}, given=ONE),
    Case("10,5\n13,7\n7,4\n", "give their numbers", NUMBERED, given=ONE),
    Case("Merit,Weight\n10,5\n13,7\n7,4\n", r'\("(\w+)"\) holds numbers; give the profit_column',
         {"profit_column": "{}"}, given=ONE),
    Case("Year,Weight\n10,5\n13,7\n7,4\n", "or (none) to pack as much", {"profit_column": "{}"},
         given=ONE, optimum=11),
    Case("Priority,Heft\nhigh,5\nlow,7\nlow,4\n", "weight_column", {"weight_column": "Heft"},
         given=ONE, optimum=11),
    Case("Priority,Length\nhigh,5\nlow,7\nlow,4\n", "profit_column option, or (none)",
         {"profit_column": "{}"}, given=ONE, optimum=11),
    Case("Value,Weight (lb),Weight (kg)\n10,11,5\n13,15,7\n7,9,4\n",
         r'or "(.*)"; .*weight_column', {"weight_column": "{}"}, given=ONE),
    Case("Value;Weight\n10;5.000\n13;7.000\n7;4.000\n", "to (point) for the first",
         {"decimal": "{}"}, given=ONE),
    Case("Value,Weight\n10,5\n13,6,5\n7,4\n", "put quotes around", edit=("6,5", '"6,5"'),
         given=ONE),
    Case("Item Value Weight\na 10 5\nbig b 13 7\nc 7 4\n", "put quotes around",
         edit=("big b", '"big b"'), given=ONE),
    Case(ITEMS.replace("b,", ","), "fill it in", edit=("\n,", "\nb,"), given=ONE),
    Case(ITEMS + "Capacities,11,1\n", "delete the row and give the capacities option",
         edit=("Capacities.*", ""), given=ONE),
    Case("Value,Weight,Capacity\n10,5,11\n13,7,11\n7,4,11\n", "in the capacities option", ONE),
    Case("Value,Weight,Capacity\n10,5,11\n13,7,1\n7,4,1\n", "put an empty column between",
         edit=(r"(?m),(\w+)$", r",,\1")),
    Case("; p; w\n10 5\n13 7\n7 4\n", "delete the lines that are not items", edit=(";.*\n", ""),
         given=ONE | NUMBERED),
    Case('{"weights": [5, 7, 4],\n"values": [10, 13, 7]}', r"format option to (\w+)", FORMAT,
         given=ONE | {"format": "csv"}),
]

COLUMNS = '{"values": [10, 13, 7], "weights": [5, 7, 4], "capacities": [11]}'
JSON = [
    Case(COLUMNS.replace("weights", "wieghts"), 'nearest known one is "weights"',
         edit=("wieghts", "weights")),
    Case(COLUMNS.replace("{", '{"batch": 4, '), 'under "meta"', edit=("batch", "meta")),
    Case(COLUMNS.replace("[10, 13, 7]", '{"a": 10, "b": 13, "c": 7}'), "make both objects",
         edit=(r"\[5, 7, 4\]", '{"c": 4, "a": 5, "b": 7}')),
    Case(COLUMNS.replace("[11]", '[7, 1, 1], "counts": [2, 1, 1]'), 'call it "knapsack_quantities"',
         edit=("counts", "knapsack_quantities"), optimum=23),
    Case('{"weights": [5, 7, 4], "bin_capacity": 9}', '"num_bins" gives more',
         edit=("}", ', "num_bins": 2}'), optimum=16),
    Case('[{"value": 20, "weight": 5}]', "give the capacities option", ONE),
    Case(ITEMS, "set the format option", {"format": "csv"}, given=ONE | {"format": "json"}),
]


class Advice(harness.DaemonTest):
    def follow(self, cases):
        daemon = self.start()

        def solve(body, options):
            query = urllib.parse.urlencode({k: v for k, v in options.items() if v is not None})
            reply = daemon.post(f"/v1/solve?{query}", body.encode(), {"Content-Type": "text/plain"})
            return reply.json, reply.json.get("detail") or "\n".join(reply.json["warnings"])

        for case in cases:
            with self.subTest(json.dumps(case.body)):
                _, said = solve(case.body, case.given)
                self.assertRegex(said, case.says)
                caught = re.search(case.says, said).groups()
                then = {name: value and value.format(*caught) for name, value in case.then.items()}
                report, said = solve(re.sub(*case.edit, case.body), case.given | then)
                found = report["status"], report.get("lower_bound")
                self.assertEqual(found, ("optimal", case.optimum), said)

    def test_on_text(self):
        self.follow(TEXT)

    def test_on_tables(self):
        self.follow(TABLES)

    def test_on_json(self):
        self.follow(JSON)
