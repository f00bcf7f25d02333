"""What an OpenAPI document no longer offers a client that was written against an earlier one.

A request that was allowed must still be allowed, and a reply must still keep every promise.
Where rules widen a schema, its `x-without-rules` has what holds for a client that sends none.
"""

from math import inf

import contract

LOWER_LIMITS = "minimum", "minLength", "minItems"
UPPER_LIMITS = "maximum", "maxLength", "maxItems"


def types(schema):
    named = schema.get("type", ["object", "array", "string", "number", "boolean", "null"])
    named = {named} if isinstance(named, str) else set(named)
    return named | {"integer"} if "number" in named else named


def narrowings(wide, narrow):
    """Each way in which a value that fits `narrow` may not fit `wide`, its parts aside."""
    if not types(narrow) <= types(wide):
        yield "type"
    if not set(wide.get("required", [])) <= set(narrow.get("required", [])):
        yield "required"
    if "enum" in wide and ("enum" not in narrow or not set(narrow["enum"]) <= set(wide["enum"])):
        yield "enum"
    yield from (key for key in LOWER_LIMITS if narrow.get(key, -inf) < wide.get(key, -inf))
    yield from (key for key in UPPER_LIMITS if narrow.get(key, inf) > wide.get(key, inf))
    yield from (key for key in ("pattern", "format")
                if wide.get(key) not in (None, narrow.get(key)))


def schema_breaks(old, new, place, is_request):
    old, new = (schema | schema.get("x-without-rules", {}) for schema in (old, new))
    wide, narrow = (new, old) if is_request else (old, new)
    yield from (f"{place}: {key}" for key in narrowings(wide, narrow))
    if len(new.get("oneOf", [])) != len(old.get("oneOf", [])):
        yield f"{place}: oneOf"
    for was, now in zip(old.get("oneOf", []), new.get("oneOf", [])):
        yield from schema_breaks(was, now, place, is_request)
    if "items" in old:
        yield from schema_breaks(old["items"], new.get("items", {}), place + "[]", is_request)
    for name, member in old.get("properties", {}).items():
        if name in new.get("properties", {}):
            yield from schema_breaks(member, new["properties"][name], f"{place}.{name}", is_request)
        else:
            yield f"{place}.{name}: gone"


def content_breaks(old, new, place, is_request):
    for media_type, was in old.get("content", {}).items():
        if now := new.get("content", {}).get(media_type):
            yield from schema_breaks(was["schema"], now["schema"], place, is_request)
        else:
            yield f"{place} {media_type}: gone"


def parameter_breaks(old, new, place):
    were, are = ({(one["in"], one["name"]): one for one in operation.get("parameters", [])}
                 for operation in (old, new))
    for key, now in are.items():
        if now.get("required") and not were.get(key, {}).get("required"):
            yield f"{place} {key[1]}: required"
    for key, was in were.items():
        if key not in are:
            yield f"{place} {key[1]}: gone"
            continue
        before, after = was["schema"], are[key]["schema"]
        yield from schema_breaks(before, after, f"{place} {key[1]}", is_request=True)
        if "default" in before and before["default"] != after.get("default"):
            yield f"{place} {key[1]}: default"


def operation_breaks(old, new, place):
    yield from (f"{place}: {key}" for key in ("operationId", "security")
                if old.get(key) != new.get(key))
    yield from parameter_breaks(old, new, place)
    yield from content_breaks(old.get("requestBody", {}), new.get("requestBody", {}),
                              place + " body", is_request=True)
    for status, was in old["responses"].items():
        now = new["responses"].get(status)
        if now is None or not set(was.get("headers", {})) <= set(now.get("headers", {})):
            yield f"{place} {status}: gone, or without a header"
        else:
            yield from content_breaks(was, now, f"{place} {status}", is_request=False)


def breaks(old, new):
    """Gives a line for each."""
    paths = contract.expand(new["paths"], new)
    for path, operations in contract.expand(old["paths"], old).items():
        for method, operation in operations.items():
            if method in paths.get(path, {}):
                yield from operation_breaks(operation, paths[path][method], f"{method} {path}")
            else:
                yield f"{method} {path}: gone"
    progress = (contract.expand(spec["components"]["schemas"]["Progress"], spec)
                for spec in (old, new))
    yield from schema_breaks(*progress, "progress event", is_request=False)
