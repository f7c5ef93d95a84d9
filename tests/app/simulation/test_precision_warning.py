"""Single precision warns of a flow that is too slow for it."""

import unittest

from commands import SOURCE, CommandTest, overrides


class PrecisionWarning(CommandTest):
    def warnings(self, *settings, ranks=1):
        result = self.nsfr(SOURCE / "prm/euler/taylor_green.prm", "--overwrite", *overrides(
            "Mesh/Cells=2", "Time/Max steps=3", "Scheme/Precision=single", *settings), ranks=ranks)
        return result.stderr.count("Use double precision")

    def test_a_slow_flow_draws_one_warning(self):
        for ranks in (1, 2):
            self.assertEqual(self.warnings("Fields/Constants=mach=0.02", ranks=ranks), 1)

    def test_a_faster_flow_or_double_precision_draws_none(self):
        self.assertEqual(self.warnings("Fields/Constants=mach=0.05"), 0)
        self.assertEqual(self.warnings("Fields/Constants=mach=0.02", "Scheme/Precision=double"), 0)

    def test_a_flow_that_starts_at_rest_is_judged_at_its_end(self):
        self.assertEqual(self.warnings("Fields/Initial=1; 0; 0; 0; 1 + 0.001*sin(x)"), 1)
        self.assertEqual(self.warnings("Fields/Initial=1; 0; 0; 0; 1 + 0.5*sin(x)"), 0)


if __name__ == "__main__":
    unittest.main()
