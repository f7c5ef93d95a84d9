"""Signals, kills, damaged checkpoints and failed writes, done to real processes."""

import csv
import os
import pathlib
import random
import resource
import shutil
import signal
import struct
import time
import unittest
import xml.etree.ElementTree as ElementTree
import zlib

from commands import MPIEXEC
from run_support import RunTestCase

VERSION_1 = pathlib.Path(__file__).resolve().parents[2] / "output/checkpoint/version_1"


class FaultTest(RunTestCase):
    def setUp(self):
        """A case that never ends by itself, so that no test depends on the machine's speed."""
        super().setUp()
        self.write_case(
            Equation={"Name": "euler", "Dimension": 2},
            Mesh={"Cells": 8, "Periodic": "x, y"},
            Fields={"Initial": "1 + 0.3*sin(pi*(x + y)); 0.5; 0.3; 1"},
            Time={"End": 1e9},
            Output={"History every": 7, "Checkpoint interval": 0.5, "Solution interval": 1.7,
                    "Probes": "0.5, 0.5", "Average from": 0.2})

    def checkpoints(self):
        return sorted(self.out.glob("checkpoint_*.nsfr"))

    def last_checkpoint_step(self):
        return max((int(path.stem.split("_")[1]) for path in self.checkpoints()), default=0)

    def wait_for_new_checkpoint(self, process):
        step = self.last_checkpoint_step()
        self.wait_for(lambda: self.last_checkpoint_step() > step, process)

    def assert_outputs_are_whole(self):
        for name in ("history.csv", "probes.csv"):
            text = (self.out / name).read_text()
            self.assertTrue(text.endswith("\n"))
            self.assertEqual(len({len(row) for row in csv.reader(text.splitlines())}), 1)
        for entry in ElementTree.parse(self.out / "solution.pvd").iter("DataSet"):
            ElementTree.parse(self.out / entry.get("file"))

    def assert_resumes_as_if_unbroken(self, *settings):
        """Gives the messages of the resumed run."""
        settings += (f"Time/Max steps={self.last_checkpoint_step() + 100}",)
        unbroken = self.directory / "unbroken"
        reference = self.launch(self.case_command(*settings, out=unbroken))
        messages = self.run_case("--resume", *settings)
        self.finish(reference, 0)

        def results(directory):
            skipped = ("checkpoint_", "summary.json", "nsfr-files.txt", "case.prm")
            return {path.name: zlib.crc32(path.read_bytes()) for path in directory.iterdir()
                    if not path.name.startswith(skipped) or path.suffix == ".partial"}

        self.assertEqual(results(self.out), results(unbroken))
        self.assertEqual(len(self.checkpoints()), 2)
        return messages

    def launch_on_two_ranks(self):
        """Gives mpiexec's process and the process id of the second rank."""
        id_file = self.directory / "second_rank"
        first = self.case_command()
        second = ["sh", "-c", 'echo $$ > "$0"; exec "$@"', str(id_file)] + first
        process = self.launch(MPIEXEC + ["-n", "1"] + first + [":", "-n", "1"] + second)
        self.wait_for_new_checkpoint(process)
        return process, int(id_file.read_text())

    def test_signals_and_wall_time_stop_with_a_checkpoint(self):
        for stop in (signal.SIGTERM, signal.SIGINT, signal.SIGUSR1):
            process = self.launch(self.case_command("--resume"))
            self.wait_for_new_checkpoint(process)
            process.send_signal(stop)
            messages = self.finish(process, 5)
            self.assertIn("stopped by " + stop.name, messages)
            self.assertEqual("starting from the beginning" in messages, stop == signal.SIGTERM)
            self.assertEqual(self.summary(self.out)["status"], "stopped")
            self.assertEqual(self.summary(self.out)["steps"], self.last_checkpoint_step())
        self.assertIn("wall time", self.run_case("--resume", "Time/Wall time=1", status=5))
        self.assert_resumes_as_if_unbroken()

    def test_a_signal_to_one_rank_stops_all(self):
        process, second_rank = self.launch_on_two_ranks()
        os.kill(second_rank, signal.SIGUSR1)
        self.assertEqual(self.finish(process, 5).count("stopped by SIGUSR1"), 1)

    def test_kills_lose_nothing(self):
        delays = random.Random(8)

        def is_writing():
            return any(self.out.glob("checkpoint_*.partial"))

        def kill_after(wait):
            process = self.launch(self.case_command("--resume"))
            self.wait_for_new_checkpoint(process)
            wait(process)
            process.kill()
            self.assertNotIn("damaged", self.finish(process, -signal.SIGKILL))

        def freeze_during_a_write(process):
            while True:
                self.wait_for(is_writing, process)
                process.send_signal(signal.SIGSTOP)
                os.waitid(os.P_PID, process.pid, os.WSTOPPED)
                if is_writing():
                    return
                process.send_signal(signal.SIGCONT)

        for _ in range(3):
            kill_after(lambda _: time.sleep(delays.uniform(0, 0.1)))
        kill_after(freeze_during_a_write)
        self.assertTrue(is_writing())
        self.assert_resumes_as_if_unbroken()

    def test_a_damaged_checkpoint_falls_back_to_the_one_before(self):
        def flip_a_bit(path):
            content = bytearray(path.read_bytes())
            content[len(content) // 2] ^= 4
            path.write_bytes(content)

        self.run_case("Time/Max steps=300")
        older, newer = self.checkpoints()
        os.truncate(newer, newer.stat().st_size - 1)
        messages = self.run_case("--resume", "Time/Max steps=300")
        self.assertIn(f"{newer} is damaged (it is cut short)", messages)
        self.assertIn(f"resuming from {older}", messages)
        flip_a_bit(newer)
        self.assertIn(f"{newer} is damaged (the checksum", self.assert_resumes_as_if_unbroken())

        for path in self.checkpoints():
            flip_a_bit(path)
        self.assertIn("no checkpoint is whole", self.run_case("--resume", status=2))
        self.assertEqual(len(self.checkpoints()), 2)

    def test_a_failed_write_leaves_whole_files(self):
        # First a checkpoint is too large, and then the history.
        for settings in ((), ("Output/Checkpoint interval=", "Output/Solution interval=none")):
            process = self.launch(self.case_command("--resume", *settings))
            if settings:
                size = (self.out / "history.csv").stat().st_size
                self.wait_for(lambda: (self.out / "history.csv").stat().st_size > size, process)
            else:
                self.wait_for_new_checkpoint(process)
            resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (50000, 50000))
            self.assertRegex(self.finish(process, 4), "cannot write .*: File too large")
            self.assert_outputs_are_whole()
            self.assertEqual(list(self.out.glob("*.partial")), [])
        self.assertNotIn("damaged", self.assert_resumes_as_if_unbroken())

    def test_a_failure_on_one_rank_ends_all_with_one_message(self):
        process, second_rank = self.launch_on_two_ranks()
        resource.prlimit(second_rank, resource.RLIMIT_FSIZE, (1000, 1000))
        self.assertEqual(self.finish(process, 4).count("cannot write"), 1)
        self.assert_outputs_are_whole()

    def test_a_directory_is_not_shared_and_others_files_stay(self):
        self.out.mkdir()
        mine = {"notes.txt": "mine", "case.prm": "mine too", "solution_best.vtu": "and this"}
        for name, text in mine.items():
            (self.out / name).write_text(text)
        process = self.launch(self.case_command())
        self.wait_for_new_checkpoint(process)
        self.assertIn("another run is using", self.run_case("--overwrite", status=2))
        process.terminate()
        self.finish(process, 5)

        self.run_case("--overwrite", "Time/Max steps=1", "Output/Checkpoint interval=",
                      "Output/Probes=", "Output/Solution interval=none")
        self.assertEqual({path.name for path in self.out.iterdir()} - mine.keys(),
                         {"case.effective.prm", "history.csv", "summary.json", "nsfr-files.txt"})
        self.assertEqual({name: (self.out / name).read_text() for name in mine}, mine)

    def test_a_lone_process_makes_no_temporary_directory_that_another_could_remove(self):
        temporary = self.directory / "temporary"
        temporary.mkdir()
        os.utime(temporary, (0, 0))
        self.call(*self.case_command("Time/Max steps=1"),
                  environment=os.environ | {"TMPDIR": str(temporary)})
        self.assertEqual(temporary.stat().st_mtime, 0)

    def test_version_1_opens_and_a_later_version_is_refused(self):
        self.case = VERSION_1 / "case.prm"
        self.out.mkdir()
        checkpoint = pathlib.Path(shutil.copy(next(VERSION_1.glob("*.nsfr")), self.out))
        content = bytearray(checkpoint.read_bytes())
        self.assertIn("resuming from", self.run_case("--resume"))
        self.assertLess(self.summary(self.out)["errors"]["l2"]["density"], 1e-3)

        # As the manual gives the format.
        version, length = struct.unpack_from("<II", content, 16)
        self.assertEqual(version, 1)
        struct.pack_into("<I", content, 16, 1000)
        struct.pack_into("<I", content, 24 + length, zlib.crc32(content[:24 + length]))
        self.checkpoints()[-1].write_bytes(content)
        self.assertIn("format version 1000", self.run_case("--resume", status=2))


if __name__ == "__main__":
    unittest.main()
