"""Checks replies against api/openapi.json, and reports against the instance that was sent."""

import json
import re
from collections import Counter
from pathlib import Path

import jsonschema

SPEC = json.loads((Path(__file__).parents[2] / "api" / "openapi.json").read_text())


def resolve(node, spec=SPEC):
    """What the node names, if it is a reference."""
    if "$ref" not in node:
        return node
    _, _, kind, name = node["$ref"].split("/")
    return spec["components"][kind][name]


def expand(node, spec=SPEC):
    """Puts what each reference names in its place, which makes validating much quicker. It also
    closes each object: a later release may add members, but this one must document them all."""
    if isinstance(node, list):
        return [expand(child, spec) for child in node]
    if not isinstance(node, dict):
        return node
    node = resolve(node, spec)
    closed = {"additionalProperties": False} if "properties" in node else {}
    return closed | {key: expand(value, spec) for key, value in node.items()}


PATHS, SCHEMAS = expand(SPEC["paths"]), expand(SPEC["components"]["schemas"])


def check_schema(value, schema):
    """`schema` is a schema, or the name of one."""
    schema = SCHEMAS[schema] if isinstance(schema, str) else schema
    jsonschema.Draft202012Validator(schema).validate(value)


def find_operation(method, path):
    for pattern, operations in PATHS.items():
        if re.fullmatch(re.escape(pattern).replace(r"\{id\}", "[^/]+"), path.split("?")[0]):
            return operations.get(method.lower())
    return None


def check_reply(method, path, reply):
    """Its status, headers, content type and body must all be ones that the route documents."""
    media_type = reply.headers.get("Content-Type", "").split(";")[0]
    if reply.status >= 400 and method != "HEAD":
        assert media_type == "application/problem+json", reply
        check_schema(reply.json, "Problem")
        assert reply.json["status"] == reply.status, reply
    operation = find_operation(method, path)
    if operation is None:
        return
    assert str(reply.status) in operation["responses"], f"undocumented: {method} {path}: {reply}"
    response = operation["responses"][str(reply.status)]
    for header in response.get("headers", {}):
        assert header in reply.headers, f"{header} is missing from {reply}"
    if "content" not in response:
        assert reply.body == b"", reply
        return
    assert media_type in response["content"], f"undocumented {media_type} from {path}"
    if media_type == "application/json":
        check_schema(reply.json, response["content"][media_type]["schema"])


def check_report(instance, report):
    """For an instance of three integer arrays: the packing is feasible and the figures add up."""
    weights, loads = instance["weights"], report["packing"]["knapsacks"]
    profits = instance.get("profits", weights)
    assert [load["capacity"] for load in loads] == instance["capacities"]
    for load in loads:
        assert load["weight"] == sum(weights[item] for item in load["items"]) <= load["capacity"]
        assert load["profit"] == sum(profits[item] for item in load["items"])
    packed = [item for load in loads for item in load["items"]]
    assert Counter(packed + report["packing"]["unpacked"]) == Counter(range(len(weights)))
    assert report["lower_bound"] == sum(load["profit"] for load in loads) <= report["upper_bound"]
    assert (report["status"] == "optimal") == (report["lower_bound"] == report["upper_bound"])
    for bound in report["bounds"].values():
        assert bound["value"] >= max(bound["at_least"], report["lower_bound"])
