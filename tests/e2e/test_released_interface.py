"""Today's build offers every route, field, flag and C name that release 0.1.0 did."""

import copy
import json
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

import api_changes
import harness

RELEASED = Path(__file__).with_name("released-0.1.0")
RELEASED_SPEC = json.loads((RELEASED / "openapi.json").read_text())
INCLUDE = Path(__file__).parents[2] / "core" / "include"

# 0.1.0 described this reply by the schema of a request, and never sent these members in it.
NEVER_SENT = {f"post /v1/instance 200.{member}: gone" for member in (
    "profits", "weights", "capacities", "options", "items[].meta", "knapsacks[].meta")}


def output(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


class Routes(harness.DaemonTest):
    def test_the_served_specification_keeps_every_promise_of_the_released_one(self):
        today = self.start().get("/openapi.json").json
        self.assertEqual(set(api_changes.breaks(RELEASED_SPEC, today)), NEVER_SENT)

    def test_the_comparison_notices_each_kind_of_break(self):
        for path, value, expected in [
            ("paths /readyz", {}, "get /readyz: gone"),
            ("components schemas Load properties", {}, "knapsacks[].weight: gone"),
            ("components schemas Report required", [], "200.report: required"),
            ("components schemas Item required", ["id"], "body.items[]: required"),
            ("components schemas Bound properties value type", "string", "linear.value: type"),
            ("components schemas Job properties state enum", ["paused"], "200.state: enum"),
            ("components parameters format schema enum", ["json"], "format: enum"),
            ("components parameters time_limit schema maximum", 5, "time_limit: maximum"),
            ("components parameters task schema default", "solve", "task: default"),
            ("components responses Report content", {}, "text/csv: gone"),
        ]:
            node = changed = copy.deepcopy(RELEASED_SPEC)
            *parents, last = path.split()
            for parent in parents:
                node = node[parent]
            node[last] = value
            self.assertIn(expected, "\n".join(api_changes.breaks(RELEASED_SPEC, changed)))


def flags(text):
    """Each flag of a help text, with whether it takes a value, and the names that it lists."""
    found = {}
    for flag, placeholder, words in re.findall(
            r"^  (?:-h, )?(--[a-z-]+)( \S+)? +(.*(?:\n {5,}.*)*)", text, re.M):
        listed = re.search(r": +(\w+(?:, +\w+)+)$", " ".join(words.split()))
        choices = listed[1].split(", ") if listed else re.findall(r"\b[a-z]+\b", placeholder)
        found[flag] = bool(placeholder), set(choices)
    assert len(found) == len(re.findall(r"^  -", text, re.M)) > 0
    return found


class Flags(unittest.TestCase):
    """One table gives a command both its help and its parser."""

    def test_each_command_has_every_released_flag_and_choice(self):
        commands = re.findall(r"^  ([a-z]+)  ", (RELEASED / "help/mkpd.txt").read_text(), re.M)
        self.assertEqual(len(commands), 6)
        for name, words in [("mkpd", []), *((command, [command]) for command in commands)]:
            released = flags((RELEASED / f"help/{name}.txt").read_text())
            today = flags(output(harness.MKPD, *words, "--help"))
            for flag, (takes_value, choices) in released.items():
                with self.subTest(command=name, flag=flag):
                    self.assertEqual(today[flag][0], takes_value)
                    self.assertLessEqual(choices, today[flag][1])


class Library(unittest.TestCase):
    HEADER = re.sub(r"/\*.*?\*/", "", (RELEASED / "mkp.h").read_text(), flags=re.S)
    STRUCTS = {name: re.findall(r"\s*([^;]*?)(\w+);", body)
               for name, body in re.findall(r"typedef struct (\w+) {(.*?)}", HEADER, re.S)}

    def run_c(self, include, source):
        program = Path(self.enterContext(tempfile.TemporaryDirectory())) / "program"
        output("cc", "-std=c11", f"-I{include}", "-xc", "-", "-o", program,
               input="#include <mkp.h>\n#include <stdio.h>\n" + source)
        return output(program)

    def evaluate(self, include, expressions):
        prints = "".join(f'printf("%ld\\n", (long)({one}));\n' for one in expressions)
        values = self.run_c(include, f"int main(void) {{\n{prints}}}").split()
        return dict(zip(expressions, map(int, values), strict=True))

    def test_both_libraries_export_every_released_symbol(self):
        released = set((RELEASED / "symbols.txt").read_text().split())
        for table, library in ("--extern-only", "libmkp.a"), ("--dynamic", "libmkp.so.0"):
            today = output("nm", table, "--defined-only", "--format=just-symbols",
                           Path(harness.MKPD).with_name(library))
            self.assertEqual(released - set(today.split()), set(), library)

    def test_every_released_function_is_declared_with_the_same_types(self):
        """C lets a function be declared again only if the types agree."""
        functions = re.findall(r"^(\w[\w *]*?(mkp_\w+)\([^;]*;)", self.HEADER, re.M)
        self.assertEqual(sorted(name for _, name in functions),
                         sorted((RELEASED / "symbols.txt").read_text().split()))
        again = [f'_Static_assert(sizeof &{name}, "declared");\n{declaration}\n'
                 for declaration, name in functions]
        self.run_c(INCLUDE, "".join(again) + "int main(void) {}")

    def test_enumerators_keep_their_values_and_members_their_places_and_types(self):
        """Only mkp_number has a fixed size: the other structs may gain members at their end."""
        enumerators = re.findall(r"(MKP_\w+) = ", self.HEADER)
        self.assertEqual((len(enumerators), len(self.STRUCTS)), (43, 6))
        expressions = [*enumerators, "sizeof(mkp_number)", "_Alignof(mkp_number)"]
        for struct, members in self.STRUCTS.items():
            for kind, member in members:
                expressions += [f"offsetof({struct}, {member})",
                                f"_Generic((({struct} *)0)->{member}, {kind}: 1, default: 0)"]
        self.assertEqual(self.evaluate(INCLUDE, expressions), self.evaluate(RELEASED, expressions))
