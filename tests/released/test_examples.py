"""The examples of the release still run, without a warning."""

import unittest

from released import RELEASED, ReleasedTest, frozen


class Examples(ReleasedTest):
    def test_those_that_the_regression_check_does_not_run(self):
        names = {f"{case.parent.name}/{case.stem}" for case in RELEASED.glob("prm/*/*.prm")}
        self.assertEqual(len(names), 27)
        for name in sorted(names - set(frozen("last_rows.json"))):
            with self.subTest(name):
                self.run_example(name)


if __name__ == "__main__":
    unittest.main()
