"""Memory runs out on one rank alone, in each phase of a run in turn."""

import unittest

from rank_faults import RankFaultTest


class MemoryFaultTest(RankFaultTest):
    def test_every_phase_on_either_rank(self):
        self.check_running_out_of_memory(list)


if __name__ == "__main__":
    unittest.main()
