"""The parameters, commands, flags, exit statuses and outputs of the release are all still there.

A later release may add to each, so these tests ask for inclusion. New columns come last.
"""

import csv
import json
import math
import re
import shlex
import sys
import unittest

from commands import SOURCE
from released import RELEASED, ReleasedTest, frozen, point_data

PLOT = [sys.executable, SOURCE / "scripts/nsfr-plot"]


def read_reference(markdown):
    """The defaults and the values of each Section/Key, as `nsfr parameters` lists them."""
    keys = {}
    for line in markdown.splitlines():
        if line.startswith("## "):
            section = line[3:]
        elif match := re.match(r"\| `(.*?)` \| (.*?) \| (.*?) \|", line):
            keys[f"{section}/{match[1]}"] = {"defaults": re.findall("`(.*?)`", match[2]),
                                             "values": match[3].replace("`", "").split(", ")}
    return keys


def bounds(form):
    """Of a form such as 'a number above 0'; None for a word or another form."""
    match = re.fullmatch(r"(?:a )?(whole )?numbers?(?: (above|of at least|from) (\S+))?"
                         r"(?: to (\S+))?", form)
    if not match:
        return None
    lower = float(match[3] or -math.inf)
    return (math.nextafter(lower, math.inf) if match[2] == "above" else lower,
            float(match[4] or math.inf), bool(match[1]))


def covers(form, released):
    new, old = bounds(form), bounds(released)
    if not (new and old):
        return form == released
    return new[0] <= old[0] and new[1] >= old[1] and new[2] <= old[2]


def members(value, path=""):
    """Such as 'errors.l2.u: number'."""
    if not isinstance(value, dict):
        return [f"{path[1:]}: {'text' if isinstance(value, str) else 'number'}"]
    return [one for name, inner in value.items() for one in members(inner, f"{path}.{name}")]


def contents(path):
    """The columns, members, fields or settings of an output file."""
    if path.suffix == ".csv":
        return next(csv.reader(path.read_text(encoding="utf-8").splitlines()))
    if path.suffix == ".json":
        return members(json.loads(path.read_text(encoding="utf-8")))
    if path.suffix == ".vtu":
        return [f"{name}: {values.shape[1]}" for name, values in point_data(path)[1].items()]
    settings = []
    for line in path.read_text(encoding="utf-8").splitlines():
        word, _, rest = " ".join(line.split()).partition(" ")
        if word == "subsection":
            section = rest
        elif word == "set":
            settings.append(f"{section}/{rest}")
    return settings


class Parameters(ReleasedTest):
    def test_every_key_keeps_its_defaults_and_its_values(self):
        now = read_reference(self.nsfr("parameters", "--format", "markdown").stdout)
        for key, released in frozen("parameters.json").items():
            with self.subTest(key):
                defaults = now[key]["defaults"]
                self.assertEqual(defaults[:len(released["defaults"])], released["defaults"])
                for value in released["values"]:
                    self.assertTrue(any(covers(form, value) for form in now[key]["values"]),
                                    f"'{value}' is not among {now[key]['values']}")

    def test_every_law_takes_the_words_that_it_took(self):
        """The reference lists a word as long as one law has it."""
        variants = []
        for law, entry in frozen("words.json").items():
            for key, words in entry["words"].items():
                for word in words:
                    settings = {"Equation/Name": law, **entry["case"], key: word}
                    lines = [f"set {one} = {value}" for one, value in settings.items()]
                    variants += [f"subsection Variant {law} {key.replace('/', ' ')} {word}",
                                 *lines, "end"]
        self.write("words.prm", "\n".join(["subsection Study", *variants, "end\n"]))
        self.assertIn("all valid", self.nsfr("check", "words.prm").stdout)


class Commands(ReleasedTest):
    def perform(self, command):
        program, *arguments = shlex.split(command["line"])
        if program == "nsfr-plot":
            return self.call(*PLOT, *arguments, status=command["status"]).stdout
        return self.nsfr(*arguments, status=command["status"]).stdout

    def assert_holds(self, path, released):
        self.assertTrue(path.is_file(), f"{path} is missing")
        if not released:
            return
        now = contents(path)
        if path.suffix == ".csv":
            self.assertEqual(now[:len(released)], released, path)
        else:
            self.assertEqual([item for item in released if item not in now], [], path)

    def test_every_command_keeps_its_flags_its_status_and_its_outputs(self):
        """In the list's order, as some read what others wrote."""
        self.copy(RELEASED / "cases")
        self.write("taken/history.csv", "not a file of nsfr\n")
        for command in frozen("commands.json"):
            with self.subTest(command["line"]):
                text = self.perform(command)
                for pattern in command.get("prints", []):
                    self.assertRegex(text, pattern)
                if "prints members" in command:
                    self.assertLessEqual(set(command["prints members"]),
                                         set(members(json.loads(text))))
                for name, released in command.get("writes", {}).items():
                    self.assert_holds(self.directory / name, released)
                for output, status in command.get("summary status", {}).items():
                    self.assertEqual(self.summary(output)["status"], status)


if __name__ == "__main__":
    unittest.main()
