"""Rules in a JSON instance are read as sent, or refused with their place."""

import harness

EVERY_RULE = {
    "name": None,
    "items": [
        {"id": "hose", "profit": 60, "weight": 9, "quantity": 1, "requires": ["pump", 7],
         "class": "north"},
        {"id": "pump", "profit": 410, "weight": 48, "quantity": 3, "uses": {"volume": 0.6}},
        {"id": 7, "profit": 900, "weight": 5, "quantity": 1, "required": True,
         "allowed": ["reefer"], "class": 2},
        {"id": "crate", "profit": {"van": 120, "reefer": -80}, "weight": {"van": 30.5},
         "quantity": 1},
        {"id": "piano", "profit": 1, "weight": 1, "quantity": 1, "allowed": []}],
    "knapsacks": [
        {"id": "van", "capacity": 120, "quantity": "unlimited", "limits": {"volume": 1.5},
         "cost": 75, "max_classes": 1},
        {"id": "reefer", "capacity": 60, "quantity": 1, "max_items": 4}],
    "meta": {"warnings": []}}


def instance(item=(), knapsack=()):
    return {"items": [{"id": "a", "profit": 1, "weight": 1},
                      {"profit": 2, "weight": 2, **dict(item)}],
            "knapsacks": [{"id": "van", "capacity": 5, "limits": {"volume": 1}, **dict(knapsack)}]}


class RulesInJson(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.daemon = self.start()

    def read(self, body, query="", headers=None):
        reply = self.daemon.post("/v1/instance" + query, body, headers)
        self.assertEqual(reply.status, 200, reply)
        return reply.json

    def assert_refused(self, body, code, pointer, words):
        reply = self.daemon.post("/v1/solve", body)
        self.assertEqual((reply.problem, reply.json.get("pointer")), ((422, code), pointer))
        self.assertIn(words, reply.json["detail"])

    def test_every_rule_comes_back_as_it_was_sent(self):
        self.assertEqual(self.read(EVERY_RULE), EVERY_RULE)

    def test_entries_keyed_by_id_or_standing_alone_keep_their_rules(self):
        read = self.read({"items": {"saw": {"weight": {"0": 4}, "Required": True}},
                          "knapsack": {"capacity": 5, "maxItems": 1}})
        self.assertEqual(read["items"], [{"id": "saw", "profit": {"0": 4}, "weight": {"0": 4},
                                          "quantity": 1, "required": True}])
        self.assertEqual(read["knapsacks"][0]["max_items"], 1)

    def test_a_bare_array_of_items_keeps_its_rules(self):
        read = self.read(b'[{"weight": 1, "allowed": [1, "1"]}]', "?capacities=5,6")
        self.assertEqual(read["items"][0]["allowed"], [1])

    def test_null_and_false_give_no_rule(self):
        self.assertEqual(self.read(instance({"required": False, "class": None}, {"cost": None})),
                         self.read(instance()))

    def test_noise_is_taken_off_amounts_and_costs_no_rule(self):
        read = self.read(instance({"weight": 0.1 + 0.2, "uses": {"volume": 0.1 + 0.2}}))
        self.assertEqual((read["items"][1]["weight"], read["items"][1]["uses"]),
                         (0.3, {"volume": 0.3}))
        self.assertEqual(len(read["meta"]["warnings"]), 2)

    def test_pack_all_is_spelled_out_in_every_form(self):
        option = {"options": {"pack_all": True}}
        for body, query, headers in [
            ({"weights": [4], "knapsacks": [{"capacity": 9, "quantity": "unlimited"}], **option},
             "", None),
            ({"items": [{"weight": 4}], "capacity": 9, "num_bins": "unlimited", **option},
             "", None),
            ({"items": [{"weight": 4}]}, "?pack_all&capacities=unlimitedx9", None),
            (b"weight\n4\n", "?pack_all&capacities=unlimitedx9", {"Content-Type": "text/csv"}),
        ]:
            with self.subTest(body=body):
                read = self.read(body, query, headers)
                self.assertEqual(read["items"], [
                    {"id": 0, "profit": 0, "weight": 4, "quantity": 1, "required": True}])
                self.assertEqual(read["knapsacks"], [
                    {"id": 0, "capacity": 9, "quantity": "unlimited", "cost": 1}])

    def test_pack_all_keeps_the_profits_and_costs_that_are_given(self):
        read = self.read({"items": [{"weight": 1}, {"weight": 1, "profit": 3}],
                          "knapsacks": [{"capacity": 1}, {"capacity": 1, "cost": 0},
                                        {"capacity": 1}]}, "?pack_all=true")
        self.assertEqual([item["profit"] for item in read["items"]], [0, 3])
        self.assertEqual([knapsack["cost"] for knapsack in read["knapsacks"]], [1, 0, 1])

    def test_a_faulty_rule_of_an_item_is_placed(self):
        for item, code, place, words in [
            ({"required": "yes"}, "wrong_type", "required", "true or false"),
            ({"allowed": "van"}, "wrong_type", "allowed", "an array of ids"),
            ({"allowed": ["van", "vna"]}, "invalid_id", "allowed/1",
             'no knapsack has the id "vna"'),
            ({"requires": ["van"]}, "invalid_id", "requires/0", 'no item has the id "van"'),
            ({"uses": {"volumen": 1}}, "unknown_field", "uses/volumen", 'does is "volume"'),
            ({"uses": {"a/b": 1}}, "unknown_field", "uses/a~1b", "no knapsack limits"),
            ({"uses": {"volume": -1}}, "negative_number", "uses/volume", "-1"),
            ({"uses": {"volume": None}}, "wrong_type", "uses/volume", "null"),
            ({"uses": [1]}, "wrong_type", "uses", "an object"),
            ({"class": 1.5}, "invalid_id", "class", "whole number"),
            ({"class": ""}, "invalid_id", "class", "needs a name"),
            ({"profit": {"car": 1}}, "invalid_id", "profit/car", "no knapsack"),
            ({"weight": {"van": -1}}, "negative_number", "weight/van", "weight"),
            ({"weight": {"van": 1e17}}, "number_too_large", "weight/van", "2^53"),
            ({"quantity": "unlimited"}, "invalid_number", "quantity", "not a number"),
            ({"requiers": []}, "unknown_field", "requiers", 'one is "requires"'),
            ({"max_items": 1}, "unknown_field", "max_items", "an item has no field"),
            ({"limits": {}}, "unknown_field", "limits", 'in an object under "knapsacks"'),
            ({"volume": 1}, "unknown_field", "volume", "for further amounts, uses"),
        ]:
            with self.subTest(item=item):
                self.assert_refused(instance(item), code, "/items/1/" + place, words)

    def test_a_faulty_rule_of_a_knapsack_is_placed(self):
        for knapsack, code, place, words in [
            ({"cost": -1}, "negative_number", "cost", "a cost"),
            ({"max_items": 1.5}, "invalid_number", "max_items", "whole number"),
            ({"max_classes": -1}, "negative_number", "max_classes", "-1"),
            ({"max_items": 1, "maxItems": 2}, "duplicate_key", "maxItems", "twice"),
            ({"limits": {"": 1}}, "invalid_id", "limits/", "needs a name"),
            ({"limits": {"x" * 257: 1}}, "invalid_id", "limits/" + "x" * 257, "256"),
            ({"limits": dict.fromkeys(range(1001), 1)}, "limit_exceeded", "limits/1000", "1000"),
            ({"capacity": {"volume": 1}}, "wrong_type", "capacity", "a number"),
            ({"required": True}, "unknown_field", "required", "a knapsack has no field"),
        ]:
            with self.subTest(place=place):
                self.assert_refused(instance((), knapsack), code, "/knapsacks/0/" + place, words)

    def test_a_rule_beside_the_arrays_is_told_its_place(self):
        self.assert_refused({"weights": [1], "capacities": [1], "required": [True]},
                            "unknown_field", "/required", 'in an object under "items"')

    def test_a_column_of_rules_is_refused_where_there_is_no_table(self):
        reply = self.daemon.post("/v1/solve?required_column=must", instance())
        self.assertEqual((reply.problem, reply.json["parameter"]),
                         ((422, "invalid_option"), "required_column"))
        self.assertEqual(self.read(instance(), "?required_column=none")["items"],
                         self.read(instance())["items"])

    def test_a_rule_that_is_likely_a_slip_gets_a_warning(self):
        def classes(*names):
            return {"items": [{"weight": 1, "class": name} for name in names],
                    "knapsacks": [{"capacity": 5, "max_classes": 1}]}

        for body, query, words in [
            (instance(), "", 'no item uses "volume"'),
            (classes("a") | {"knapsacks": [{"capacity": 5}]}, "", "no knapsack has max_classes"),
            (classes(None), "", "no item has a class"),
            (classes("a", "North", "b", "north"), "", '"North" and "north" count as two classes'),
            (classes("Süd", "su\u0308d."), "", "two classes"),
            (classes("ａ１ ｚ", "A1  z"), "", "two classes"),
            ({"weights": [2, 2], "capacities": [3]}, "?pack_all", "unlimitedx3"),
            (instance(), "?capacities=5", "any limit or rule on those was not obeyed"),
        ]:
            with self.subTest(body=body):
                [warning] = self.read(body, query)["meta"]["warnings"]
                self.assertIn(words, warning)
        self.assertEqual(self.read(classes("1-23", "12-3", "1.5", 15))["meta"]["warnings"], [])

    def test_a_rule_cannot_name_what_several_entries_are_called(self):
        items = [{"name": "saw", "weight": 1}] * 2 + [{"weight": 1, "requires": ["saw"]}]
        self.assert_refused({"items": items, "capacities": [1]}, "duplicate_id",
                            "/items/2/requires/0", "several items")

    def test_a_bound_that_knows_no_rules_cannot_be_asked_for_by_name(self):
        self.assert_refused(instance() | {"options": {"methods": ["column_generation", "linear"]}},
                            "invalid_option", "/options/methods", "the linear bound")
        reply = self.daemon.post("/v1/jobs?methods=surrogate", instance())
        self.assertEqual((reply.problem, reply.json["parameter"]),
                         ((422, "invalid_option"), "methods"))
