"""For tests in which something goes wrong on one rank alone; see fault_injector.cc."""

import subprocess
import xml.etree.ElementTree as ElementTree
from concurrent.futures import ThreadPoolExecutor

from commands import MPIEXEC, NSFR
from run_support import PATIENCE, RunTestCase

INJECTOR = NSFR.parent / "libnsfr_fault_injector.so"


class RankFaultTest(RunTestCase):
    def setUp(self):
        """A short run that writes every kind of file."""
        super().setUp()
        self.write_case(
            Equation={"Name": "euler", "Dimension": 2},
            Mesh={"Cells": 4, "Periodic": "x"},
            Scheme={"Shock capturing": "true"},
            Boundary_default={"Type": "slip-wall"},
            Fields={"Exact": "1 + 0.3*sin(pi*(x - 0.5*t)); 0.5; 0; 1"},
            Time={"End": 0.04, "Step": 0.01},
            Output={"Checkpoint interval": 0.02, "Probes": "0.5, 1.5", "Forces": "y+",
                    "Average from": 0})

    def with_faults(self, faults, *arguments, out=None):
        """The command for as many ranks as there are faults, of which "" is none."""
        out = out or self.out
        ranks = [["env", f"LD_PRELOAD={INJECTOR}", "ASAN_OPTIONS=verify_asan_link_order=0:"
                  "detect_leaks=0", f"NSFR_FAULT={fault}", f"NSFR_TRACE={out}.trace",
                  *self.case_command(*arguments, out=out)] for fault in faults]
        if len(ranks) == 1:
            return ranks[0]
        # Without the second that mpiexec leaves the ranks after an abort.
        return [*MPIEXEC, "--mca", "odls_base_sigkill_timeout", "0",
                *[word for rank in ranks for word in (":", "-n", "1", *rank)][1:]]

    def trace(self, out=None):
        """(process, call, path) for each call, in their order."""
        lines = (out or self.out).with_suffix(".trace").read_text().splitlines()
        return [tuple(line.split(" ", 2)) for line in lines]

    def run_side_by_side(self, commands):
        """The ranks mostly wait, so that several runs fit on a core."""
        def run(words):
            return subprocess.run(["timeout", str(PATIENCE), *words], capture_output=True,
                                  text=True, stdin=subprocess.DEVNULL)

        with ThreadPoolExecutor(3) as pool:
            return list(pool.map(run, commands))

    def assert_files_are_whole(self, out, like):
        """Each that has its name is that of an undisturbed run, or for a table its beginning."""
        for path in out.glob("*.vtu"):
            self.assertEqual(path.read_bytes(), (like / path.name).read_bytes(), path)
        for path in out.glob("*.nsfr"):
            records = 16 * (16 * (4 + 7) * 8 + 4)
            self.assertGreater(path.stat().st_size, records, path)
        for path in out.glob("*.csv"):
            lines = path.read_text().splitlines(keepends=True)
            self.assertEqual(lines, (like / path.name).read_text().splitlines(True)[:len(lines)])
        for path in out.glob("*.pvd"):
            for entry in ElementTree.parse(path).iter("DataSet"):
                self.assertTrue((out / entry.get("file")).exists())

    def check_running_out_of_memory(self, choose, *arguments):
        """`choose` takes some from the list of all (rank, phase, the call before it)."""
        self.call(*self.with_faults(["", ""], *arguments))
        calls = self.trace()
        root = next(process for process, call, _ in calls if call == "rename")
        kinds = [[kind for process, call, kind in calls
                  if call == "phase" and (process != root) == rank] for rank in (0, 1)]
        phases = [(rank, phase, kind) for rank in (0, 1)
                  for phase, kind in enumerate(kinds[rank], start=1)]
        self.assertGreater(len(phases), 100)

        chosen = {self.directory / f"rank_{rank}_phase_{phase}": (rank, phase)
                  for rank, phase, _ in choose(phases)}
        results = self.run_side_by_side(
            self.with_faults([f"new {phase}" * (rank == other) for other in (0, 1)], *arguments,
                             out=out) for out, (rank, phase) in chosen.items())
        for out, result in zip(chosen, results):
            with self.subTest(out.name):
                self.assertEqual(result.returncode, 4, result.stderr)
                self.assertEqual(result.stderr.count("memory ran out"), 1, result.stderr)
                self.assert_files_are_whole(out, like=self.out)
