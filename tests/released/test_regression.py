"""A regression check against the release: its examples give the history that they gave then.

This shows that a result has changed, and not that it is right. A change that corrects a result
removes that example from last_rows.json, and tests the right value elsewhere. That is why those
with farfield, pressure-outlet or total-inlet are missing, those whose gas strikes or leaves a wall,
and those with shock capturing. A study's row is that of its last run.
"""

import unittest

from released import ReleasedTest, frozen


class Regression(ReleasedTest):
    def test_the_last_row_after_a_few_steps_is_the_released_one(self):
        for name, row in frozen("last_rows.json").items():
            with self.subTest(name):
                self.assert_same_row(self.last_row(self.run_example(name)), row)


if __name__ == "__main__":
    unittest.main()
