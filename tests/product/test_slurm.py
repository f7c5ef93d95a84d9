"""The manual's Slurm script, with stand-ins for Slurm's commands and the real program."""

import os
import re
import unittest

from commands import NSFR, SOURCE, WAVE, CommandTest

# Like Slurm, it runs a job again, with the same options, each time that the job is requeued.
SBATCH = """\
while [[ $1 == --* ]]; do
  case $1 in
    --time=*) export TIME_LEFT=${1#*=} ;;
    --array=*) export SLURM_ARRAY_JOB_ID=40 SLURM_ARRAY_TASK_ID=${1#*=} ;;
  esac
  shift
done
echo sbatch >> calls
export SLURM_JOB_ID=42
for _ in 1 2 3; do
  rm -f requeued
  bash "$@"
  status=$?
  [ -e requeued ] || break
done
exit $status
"""
# The first $SHORT_JOBS jobs reach their wall time at once.
SRUN = """\
echo "srun $*" >> calls
[ "$1" = --mpi=pmix ] || exit 1
shift
if (($(grep -c ^srun calls) <= ${SHORT_JOBS:-0})); then
  set -- "$@" --set "Time/Wall time=1e-6"
fi
"$@" &
if [ -n "$SIGNAL" ]; then
  until grep -qs libmpi /proc/$!/maps; do :; done
  kill -"$SIGNAL" $!
fi
wait $!
"""
STAND_INS = {"sbatch": SBATCH, "srun": SRUN, "squeue": 'echo "${TIME_LEFT:-11:59:58}"',
             "scontrol": 'echo "scontrol $*" >> calls; touch requeued'}


class SlurmTest(CommandTest):
    def setUp(self):
        super().setUp()
        manual = (SOURCE / "doc/clusters.md").read_text("utf-8")
        self.write("job.sh", re.search(r"```bash\n(.*?)```", manual, re.DOTALL)[1])
        self.write("case.prm", WAVE)
        for name, text in STAND_INS.items():
            self.write(f"bin/{name}", f"#!/bin/bash\n{text}\n")
            (self.directory / "bin" / name).chmod(0o755)
        (self.directory / "bin/nsfr").symlink_to(NSFR)

    def sbatch(self, *words, status, **variables):
        """Gives the calls of Slurm's commands."""
        self.write("calls", "")
        path = f"{self.directory / 'bin'}:{os.environ['PATH']}"
        self.call(self.directory / "bin/sbatch", *words, status=status,
                  environment=os.environ | variables | {"PATH": path})
        return (self.directory / "calls").read_text().splitlines()

    def test_the_same_job_goes_on_after_each_wall_time_until_the_end(self):
        calls = self.sbatch("--time=1-02:03:04", "job.sh", "case.prm", "--output", "my run",
                            status=0, SHORT_JOBS="2")
        self.assertEqual([call.split()[0] for call in calls],
                         ["sbatch", "srun", "scontrol", "srun", "scontrol", "srun"])
        self.assertEqual(calls[2], "scontrol requeue 42")
        self.assertIn(str(26 * 3600 + 3 * 60 + 4), calls[-1])
        self.assertEqual(self.summary("my run")["status"], "finished")

    def test_a_study_in_a_short_task_of_an_array_goes_on_too(self):
        calls = self.sbatch("--time=4:09", "--array=2", "job.sh", "study", "case.prm", "--vary",
                            "Mesh/Cells=4|8", status=0, SHORT_JOBS="1")
        self.assertIn("scontrol requeue 40_2", calls)
        self.assertEqual([row["status"] for row in self.rows("output/case/study.csv")],
                         ["finished"] * 2)

    def test_a_signal_a_fault_or_a_stop_file_ends_the_chain(self):
        calls = self.sbatch("job.sh", "case.prm", "--set", "Time/End=1e9", status=5, SIGNAL="USR1")
        self.assertEqual(len(calls), 2)
        self.assertIn("SIGUSR1", self.summary("output/case")["message"])
        self.assertEqual(len(self.sbatch("job.sh", "missing.prm", status=2)), 2)
        self.write("STOP", "")
        self.assertEqual(len(self.sbatch("job.sh", status=5, SHORT_JOBS="9")), 2)


if __name__ == "__main__":
    unittest.main()
