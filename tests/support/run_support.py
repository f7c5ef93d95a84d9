"""For tests that run one case again and again, or watch and disturb it while it runs."""

import subprocess
import time

from commands import CommandTest, command, overrides

PATIENCE = 120  # seconds; only a fault takes this long


class RunTestCase(CommandTest):
    def setUp(self):
        super().setUp()
        self.out = self.directory / "out"
        self.case = self.directory / "case.prm"

    def write_case(self, **sections):
        """Each section is a dictionary of its keys."""
        lines = []
        for section, keys in sections.items():
            lines.append("subsection " + section.replace("_", " "))
            lines += [f"  set {key} = {value}" for key, value in keys.items()]
            lines.append("end")
        self.case.write_text("\n".join(lines) + "\n")

    def case_command(self, *arguments, out=None, ranks=1):
        """An argument with '=' in it is a setting."""
        flags = [word for word in arguments if "=" not in word]
        settings = overrides(*(word for word in arguments if "=" in word))
        return command(self.case, "--output", out or self.out, "--quiet", *flags, *settings,
                       ranks=ranks)

    def launch(self, words):
        process = subprocess.Popen(words, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                   text=True)
        self.addCleanup(process.stderr.close)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def finish(self, process, status):
        """Gives what the process wrote to standard error."""
        errors = process.communicate(timeout=PATIENCE)[1]
        self.assertEqual(process.returncode, status, errors)
        return errors

    def run_case(self, *arguments, status=0, **options):
        return self.finish(self.launch(self.case_command(*arguments, **options)), status)

    def wait_for(self, condition, process):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            self.assertIsNone(process.poll(), "the run ended too soon")
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.0002)
