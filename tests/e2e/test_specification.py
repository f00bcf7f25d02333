"""api/openapi.json as the tools that make clients of it read it."""

import unittest

import jsonschema

import contract

STATUS_OF_A_LATER_RELEASE = {"status": "ok", "uptime": 7}


def nodes(node):
    """Every object at or below the node, as published, with references followed."""
    if isinstance(node, dict):
        node = contract.resolve(node)
        yield node
        node = list(node.values())
    if isinstance(node, list):
        for child in node:
            yield from nodes(child)


class Specification(unittest.TestCase):
    def test_no_reply_forbids_members_that_a_later_release_may_add(self):
        replies = [operation["responses"] for operations in contract.SPEC["paths"].values()
                   for operation in operations.values()]
        progress = contract.SPEC["components"]["schemas"]["Progress"]
        objects = [node for node in nodes([replies, progress]) if "properties" in node]
        self.assertTrue(objects)
        for node in objects:
            self.assertIsNot(node.get("additionalProperties"), False, list(node["properties"]))

    def test_these_tests_still_refuse_a_member_that_is_not_documented(self):
        jsonschema.validate(STATUS_OF_A_LATER_RELEASE,
                            contract.SPEC["components"]["schemas"]["Status"])
        with self.assertRaisesRegex(jsonschema.ValidationError, "uptime"):
            contract.check_schema(STATUS_OF_A_LATER_RELEASE, "Status")

    def test_no_member_has_a_default_keyword_since_generators_take_that_for_required(self):
        for node in nodes(contract.SPEC["components"]["schemas"]):
            for name, member in node.get("properties", {}).items():
                self.assertNotIn("default", member, name)

    def test_an_instance_as_it_was_read_has_no_member_that_a_request_may_not(self):
        read, sent = contract.SCHEMAS["ReadInstance"], contract.SCHEMAS["Instance"]
        self.assertLessEqual(set(read["properties"]), set(sent["properties"]))
        for part in "items", "knapsacks":
            self.assertLessEqual(set(read["properties"][part]["items"]["properties"]),
                                 set(sent["properties"][part]["items"]["properties"]))
