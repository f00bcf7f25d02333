"""Tables over HTTP: the content type, the charset and the query string reach the readers."""

import urllib.parse

import harness


class Tables(harness.DaemonTest):
    def test_a_shift_jis_table_gives_the_same_packing_as_its_json_twin(self):
        daemon = self.start()
        items = [{"id": "表", "profit": 5, "weight": 2.5}, {"id": "ソ", "profit": 1, "weight": 2}]
        twin = daemon.post("/v1/solve", {"items": items, "capacities": [3]})
        query = urllib.parse.urlencode({"capacities": 3, "weight_column": "総 重さ"})
        table = "品名;価値;総 重さ\r\n表;5;2,5\r\nソ;1;2\r\n".encode("shift_jis")
        headers = {"Content-Type": "text/csv; charset=Shift_JIS"}

        reply = daemon.post(f"/v1/solve?{query}", table, headers)
        self.assertEqual(reply.json["packing"], twin.json["packing"])
        self.assertEqual(reply.json["warnings"], [])

        reply = daemon.post(f"/v1/solve?{query}", table, {**headers, "Accept": "text/csv"})
        self.assertEqual(reply.body.decode().splitlines()[1:], ["表,0,1,5,2.5", "ソ,,,1,2"])

    def test_a_table_comes_back_as_an_instance_that_its_report_is_verified_against(self):
        daemon, headers = self.start(), {"Content-Type": "text/csv"}
        table = b"id;weight;qty;colour\n7;2,5;2;red\nnone;1;0;blue\n"
        instance = daemon.post("/v1/instance?capacities=2x3", table, headers).json
        self.assertEqual(instance["items"], [
            {"id": "7", "profit": 2.5, "weight": 2.5, "quantity": 2},
            {"id": "none", "profit": 1, "weight": 1, "quantity": 0},
        ])

        report = daemon.post("/v1/solve?capacities=2x3&certificate=true", table, headers).json
        self.assertIn("colour", " ".join(instance["meta"]["warnings"]))
        self.assertEqual(instance["meta"]["warnings"], report["warnings"])
        verdict = daemon.post("/v1/verify", {"instance": instance, "report": report}).json
        self.assertEqual((verdict["certificate_status"], verdict["valid"]), ("verified", True))

        again = daemon.post("/v1/instance", instance, {"Accept": "text/csv"}).json
        self.assertEqual(again, instance | {"meta": {"warnings": []}})

    def test_an_ambiguous_cell_is_placed(self):
        table = b"id;weight\na;1.250\n"
        reply = self.start().post("/v1/solve?capacities=3", table, {"Content-Type": "text/csv"})
        place = [reply.json[key] for key in ("status", "code", "line", "column")]
        self.assertEqual(place, [422, "ambiguous_input", 2, 2])
