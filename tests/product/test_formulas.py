"""Formulas are evaluated as written."""

import re
import unittest

from commands import CommandTest, overrides

# At x = 0.7, where a rounding or a value that is not a number decides each of them.
VALUES = {
    "1 + sqrt((x - 0.7)/1.3)": 1,
    "1 + sqrt(0.7^2 - x*x)": 1,
    "0.5 && 1": 1,
    "0 || x": 1,
    "(x - 0.7)/1.3 >= 0 ? 2 : 3": 2,
    "if(x > 1, sqrt(x - 1), 4)": 4,
    "1 + mod(1, 0.1)": 1,
    "1 + sqrt(mod(1.7, 0.1))": 1,
    "mod(-1, 4) + mod(1, -8)": -4,
    "1 + round(0.49999999999999994) + round(-2.5)": -2,
    "min(2, sqrt(-x)) + max(3, sqrt(-x))": 5,
    "1 + sign(sqrt(-x))": 1,
    "1 + exp(-1/abs(-(x - x)))": 1,
}

CASE = """\
subsection Mesh
  set Lower corner = 0.7
  set Periodic     = x
end
subsection Fields
  set Initial = 1 + sqrt((x-0.7)/1.3)
end
subsection Time
  set End = 0
end
"""


class FormulaTest(CommandTest):
    def test_a_root_may_start_at_the_edge_of_the_mesh(self):
        self.write("root.prm", CASE)
        self.nsfr("root.prm")

    def test_no_rounding_or_reordering_changes_a_value(self):
        # Each formula that is right sets one bit of a constant state.
        bits = "+".join(f"{2**k}*(({text}) == {value})"
                        for k, (text, value) in enumerate(VALUES.items()))
        bits = re.sub(r"\bx\b", "(0*x + 0.7)", bits)
        self.write("root.prm", CASE)
        self.nsfr("root.prm", "--output", "out", *overrides("Fields/Initial=" + bits))
        mean = float(self.rows("out/history.csv")[0]["integral_u"]) / 1.3
        self.assertAlmostEqual(mean, 2**len(VALUES) - 1)


if __name__ == "__main__":
    unittest.main()
