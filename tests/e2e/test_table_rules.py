"""Rules in a table's columns, as /v1/instance gives them back."""

import json
import subprocess
import urllib.parse

import harness

FULL = """\
Item,Value,Weight (kg),Volume (m3),Qty,Must go,Only in,Needs,Class
pump,410,48,0.6,3,no,,,
serum,900,5,-,1,yes,reefer,,
hose,60,9,-,1,,"van, reefer",pump; crate,north
crate,van: 120; reefer: 80,30,-,1,,,,south

Truck,Capacity (kg),Max volume (m3),Cost,Count,Max classes,Max items
van,120,1.5,75,unlimited,1,
reefer,60,,,1,,4
"""
FULL_OPTIONS = {"required_column": "Must go", "allowed_column": "only in", "requires_column": "8",
                "cost_column": "Cost", "max_items_column": "Max items"}
FULL_TWIN = {
    "items": [
        {"id": "pump", "profit": 410, "weight": 48, "uses": {"Volume (m3)": 0.6}, "quantity": 3},
        {"id": "serum", "profit": 900, "weight": 5, "required": True, "allowed": ["reefer"]},
        {"id": "hose", "profit": 60, "weight": 9, "allowed": ["van", "reefer"],
         "requires": ["pump", "crate"], "class": "north"},
        {"id": "crate", "profit": {"van": 120, "reefer": 80}, "weight": 30, "class": "south"}],
    "knapsacks": [
        {"id": "van", "capacity": 120, "limits": {"Volume (m3)": 1.5}, "cost": 75,
         "quantity": "unlimited", "max_classes": 1},
        {"id": "reefer", "capacity": 60, "max_items": 4}]}

PLAIN_FIELDS = {"id", "profit", "weight", "capacity", "quantity"}


def tables(item_names="", item_cells="", knapsack_names="", knapsack_cells=""):
    """Item a is on line 2 and knapsack x on line 6. The further cells are theirs."""
    dashes = ",-" * len(item_names.split(",")) if item_names else ""
    return (f"Item,Value,Weight,{item_names}\na,10,5,{item_cells}\nb,13,7{dashes}\n\n"
            f"Bin,Capacity,{knapsack_names}\nx,11,{knapsack_cells}\ny,4\n")


class TableRules(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def read(self, table, **options):
        url = f"/v1/instance?{urllib.parse.urlencode(options)}"
        return self.daemon.post(url, table.encode(), {"Content-Type": "text/csv"}).json

    def assert_rules(self, table, item, knapsack, says=None, **options):
        """The rules of the first item and knapsack, and a pattern for the warnings, if any."""
        with self.subTest(table, **options):
            instance = self.read(table, **options)
            self.assertNotIn("detail", instance)
            rules = [{key: value for key, value in instance[kind][0].items()
                      if key not in PLAIN_FIELDS} for kind in ("items", "knapsacks")]
            self.assertEqual(rules, [item, knapsack])
            self.assertRegex("\n".join(instance["meta"]["warnings"]), says or "^$")

    def assert_refused(self, table, place, says, **options):
        with self.subTest(table, **options):
            problem = self.read(table, **options)
            self.assertRegex(problem.get("detail", ""), says)
            found = problem.get("parameter") or (problem["line"], problem["column"])
            self.assertEqual(found, place)

    def test_every_field_reads_as_in_json_wherever_the_knapsacks_are(self):
        twin = self.daemon.post("/v1/instance", FULL_TWIN).json
        items, knapsacks = (part.splitlines() for part in FULL.split("\n\n"))
        beside = [f"{item},,{knapsack}" for item, knapsack in zip(items, knapsacks + ["", ""])]
        for lines in items + [""] + knapsacks, knapsacks + items, beside:
            self.assertEqual(self.read("\n".join(lines), **FULL_OPTIONS), twin)

    def test_columns_that_both_tables_show_take_effect(self):
        for use, limit in [("Volume", "Max volume"), ("volume_m3", "maxVolume"), ("CPU", "cpu"),
                           ("Unit volume (l)", "Volume limit (litres)"), ("Hours", "Max. hours"),
                           ("Pallets", "Maximum number of pallets"), ("RAM", "RAM capacity")]:
            self.assert_rules(tables(use, 2, limit, 3), {"uses": {use: 2}}, {"limits": {use: 3}})
        self.assert_rules(tables("Length", 2, "Max length", 3), {"uses": {"Length": 2}},
                          {"limits": {"Length": 3}}, 'limit on the sum of "Length".*uses_column')
        self.assert_rules(tables("Category", "food", "Max categories", 1), {"class": "food"},
                          {"max_classes": 1})

    def test_options_name_columns_by_any_name_or_number(self):
        table = tables("Cube,Heat", "2,7", "Cooling,Room", "8,3")
        rules = {"uses": {"Cube": 2, "Heat": 7}}, {"limits": {"Cube": 3, "Heat": 8}}
        self.assert_rules(table, *rules, uses_column="cube, heat", limits_column="Room,Cooling")
        self.assert_rules(table, *rules, uses_column="5,4", limits_column="3,4")
        self.assert_rules(table.replace("Cooling,Room", "Max heat,Max cube"), *rules,
                          uses_column="Cube,Heat", limits_column="Max heat,Max cube")
        self.assert_rules(tables("Town", "Ayr", "Stops", 2), {"class": "Ayr"}, {"max_classes": 2},
                          class_column="Town", max_classes_column="Stops")
        self.assert_rules("a,10,5,2\n\nBin,Capacity,Room\nx,11,3\n", {"uses": {"column 4": 2}},
                          {"limits": {"column 4": 3}}, id_column=1, profit_column=2,
                          weight_column=3, uses_column=4, limits_column="Room")

    def test_a_column_named_as_a_rule_gives_up_its_role(self):
        self.assert_rules("Truck,Item,Weight\nx,a,5\n\nBin,Capacity,Count\nx,11,2\n",
                          {"allowed": ["x"]}, {"max_items": 2}, allowed_column="Truck",
                          max_items_column="Count")
        insured = tables("", "", "Cover", 12), {"uses": {"Value": 10}}, {"limits": {"Value": 12}}
        options = {"uses_column": "Value", "limits_column": "Cover"}
        self.assert_rules(*insured, '"Value" holds a rule.*profit_column', **options)
        self.assert_rules(*insured, profit_column="Value", **options)

    def test_both_tables_may_have_one_name_for_their_sizes(self):
        options = {"weight_column": "RAM", "capacity_column": "RAM"}
        rules = {"uses": {"CPU": 1}}, {"limits": {"CPU": 8}}
        self.assert_rules("Name,CPU,RAM\na,1,2\n\nName,CPU,RAM\nx,8,32\n", *rules,
                          "^line 4: either table could list the knapsacks", **options)
        self.assert_rules("Bin,CPU,RAM\nx,8,32\n\nItem,CPU,RAM\na,1,2\n", *rules, **options)

    def test_entries_without_ids_are_named_by_index_with_a_warning(self):
        self.assert_rules("Weight,Needs\n5,1\n7,\n", {"requires": [1]}, {},
                          "^line 2: the items have no ids.*from 0$", requires_column="Needs",
                          capacities=9)

    def test_a_column_that_only_looks_like_a_rule_is_not_obeyed_and_its_option_is_named(self):
        def warning(name, rule):
            return f'"{name}" looks like a rule, but was not obeyed.* {rule}_column option'

        for name, rule in [("Mandatory", "required"), ("Allowed trucks", "allowed"),
                           ("Depends on", "requires"), ("Group", "class"), ("Volume", "uses")]:
            self.assert_rules(tables(name, 1), {}, {}, warning(name, rule))
        for name, rule in [("Max volume", "limits"), ("Max items", "max_items"),
                           ("Max groups", "max_classes"), ("Fixed cost", "cost"),
                           ("Max qty", "max_items"), ("Budget", "limits")]:
            self.assert_rules(tables("", "", name, 1), {}, {}, warning(name, rule))
        both = tables("Volume", 2, "Max volume", 3)
        self.assert_rules(both, {}, {}, warning("Max volume", "limits"), uses_column="none")
        self.assert_rules(both, {}, {}, warning("Volume", "uses"), capacities=9)
        self.assert_rules(tables("Year", 2020, "Year", 2012), {}, {}, 'ignored the column "Year"')

    def test_among_items_a_cost_is_a_weight(self):
        instance = self.read("Item,Value,Cost\na,10,5\n\nBin,Budget,Cost\nx,11,2\n",
                             cost_column="Cost")
        knapsack = instance["knapsacks"][0]
        found = instance["items"][0]["weight"], knapsack["capacity"], knapsack["cost"]
        self.assertEqual(found, (5, 11, 2))

    def test_cells_as_people_write_them(self):
        for cell, rules in ("TRUE", {"required": True}), ("x", {"required": True}), ("0", {}):
            self.assert_rules(tables("R", cell), rules, {}, required_column="R")
        for cell, rules in [("y|x", {"allowed": ["x", "y"]}), ('"x\ny"', {"allowed": ["x", "y"]}),
                            ("any", {}), ("none", {"allowed": []})]:
            self.assert_rules(tables("A", cell), rules, {}, allowed_column="A")
        self.assert_rules(tables("Volume", 2, "Max volume", "no limit"), {}, {})
        self.assert_rules(tables("Volume", "", "Max volume", 3), {}, {"limits": {"Volume": 3}},
                          "line 2: the empty cell in column 4 was read as 0")
        self.assert_rules("Name;Gewicht;Volumen\na;5;1,250\nb;7;0,5 l\n\nKapazität;Max. Volumen\n"
                          "11;1.000\n", {"uses": {"Volumen": 1.25}}, {"limits": {"Volumen": 1000}})

    def test_rules_stay_with_their_rows_past_totals_and_a_repeated_header(self):
        table = ("Item,Weight,Volume\n,kg,l\na,5,1\nb,7,2\nTotal,12,3\n\nItem,Weight,Volume\n"
                 "c,1,4\n\nCapacity,Max volume\n11,6\n")
        self.assertEqual([item["uses"]["Volume"] for item in self.read(table)["items"]], [1, 2, 4])
        self.assert_refused(table.replace("Max volume", "Max volume (m3)"), (2, 3), "not converted")
        self.assert_refused(table.replace("Volume\nc", "Year\nc"), (7, 1), "join the two tables",
                            profit_column="none")

    def test_weights_by_knapsack_are_the_profits_where_there_are_none(self):
        table = 'Item,Weight\na,"x=1.5, y=2"\n\nb,y: 3\n\nBin,Capacity\nx,11\ny,4\n'
        found = [(item["profit"], item["weight"]) for item in self.read(table)["items"]]
        self.assertEqual(found, [({"x": 1.5, "y": 2},) * 2, ({"y": 3},) * 2])

    def test_a_bad_cell_is_refused_with_its_place(self):
        refused = self.assert_refused
        refused(tables("R", "maybe"), (2, 4), "write yes or no", required_column="R")
        refused(tables("A", "x; z"), (2, 4), 'no knapsack has the id "z"', allowed_column="A")
        refused(tables("A", ";"), (2, 4), 'no knapsack has the id ";"', allowed_column="A")
        refused(tables("N", "c"), (2, 4), 'no item has the id "c"', requires_column="N")
        refused(tables("A", "x").replace("y,4", "x,4"), (2, 4), "several", allowed_column="A")
        refused(tables("Volume", "big", "Max volume", 3), (2, 4), '"big" is not a number')
        refused(tables("Volume", 2, "Max volume", -3), (6, 3), "cannot be negative")
        refused(tables("Volume", "2 l", "Max volume (m3)", 3), (2, 4), "not converted")
        refused(tables("", "", "M", 1.5), (6, 3), "whole number", max_items_column="M")
        refused(tables("", "", "C", -1), (6, 3), "cannot be negative", cost_column="C")
        refused(tables("Qty", "unlimited"), (2, 4), "not a number.*capacity_column")
        refused(tables().replace("10", "x: 1; z: 2"), (2, 2), 'no knapsack has the id "z"')
        refused(tables().replace("10", "x: 1; y"), (2, 2), "id and a number")
        refused("Value,Weight\n5,0:30\n", (2, 2), "not a number", capacities=9)

    def test_an_option_that_cannot_be_obeyed_is_refused(self):
        refused = self.assert_refused
        refused(tables(), (1, 1), 'no column "Must".*required_column', required_column="Must")
        refused(tables("Cube", 2), (1, 4), "limits_column", uses_column="Cube")
        refused(tables("", "", "Room", 2), (5, 3), "uses_column", limits_column="Room")
        refused(tables("Town", "Ayr"), (1, 4), "max_classes_column", class_column="Town")
        refused(tables("Volume (l),Volume (m3)", "1,2", "Max volume", 3), (1, 5), "uses_column")
        refused(tables("", "", "Cost", 2), "cost_column", "leave out the capacities option",
                cost_column="Cost", capacities=9)

    def test_pack_all_needs_no_profits(self):
        table = "Item,Weight,Year\na,6,2020\nb,5,2021\nc,4,2022\n\nCapacity,Quantity\n10,∞\n"
        command = [harness.MKPD, "solve", "-", "--pack-all"]
        run = subprocess.run(command, input=table, capture_output=True, text=True)
        self.assertEqual(run.returncode, 0, run.stderr)
        report = json.loads(run.stdout)
        found = report["status"], report["lower_bound"], report["packing"]["knapsacks_used"]
        self.assertEqual(found, ("optimal", -2, 2))
