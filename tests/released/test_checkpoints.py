"""Checkpoints of version 1 resume to what the release gave in an unbroken run.

A record is known only by its cell's number, so these fail if cells, or a cell's nodes, are ever
numbered in another way.
"""

import shutil
import unittest

import numpy as np

from released import ROUNDING, ReleasedTest, frozen, point_data


class Checkpoints(ReleasedTest):
    def result(self, output):
        probes = self.rows(f"{output}/probes.csv")
        points, fields = point_data(max((self.directory / output).glob("solution_*.vtu")))
        # Unlike the values, their moments do not depend on the order of the file's cells.
        weights = np.column_stack([np.ones(len(points)), points]).astype(float) / len(points)
        return {"last row": self.last_row(output),
                "probes": [{column: float(text) for column, text in row.items()}
                           for row in probes if row["time"] == probes[-1]["time"]],
                "moments": {name: (weights.T @ values).ravel().tolist()
                            for name, values in fields.items()
                            if name.startswith(("mean_", "reynolds_"))}}

    def assert_resumes(self, name):
        self.copy(f"checkpoints/{name}")
        released = frozen(f"checkpoints/{name}/result.json")
        for ranks in (1, 3):
            with self.subTest(ranks=ranks):
                output = self.directory / f"on_{ranks}"
                output.mkdir()
                shutil.copy(next(self.directory.glob("*.nsfr")), output)
                errors = self.nsfr("case.prm", "--output", output, "--resume", ranks=ranks).stderr
                self.assertIn("resuming from", errors)
                result = self.result(output)
                self.assert_same_row(result["last row"], released["last row"])
                for probe, old in zip(result["probes"], released["probes"], strict=True):
                    np.testing.assert_allclose([probe[column] for column in old],
                                               list(old.values()), rtol=ROUNDING)
                for field, old in released["moments"].items():
                    # VTU files hold fields in single precision.
                    np.testing.assert_allclose(result["moments"][field], old, rtol=0,
                                               atol=1e-6 * np.abs(old).max(), err_msg=field)

    def test_a_refined_periodic_mesh_file_with_turned_cells_and_triangles(self):
        self.assert_resumes("mesh_file_2d")

    def test_a_mapped_box_in_3d_on_gauss_nodes_with_averages(self):
        self.assert_resumes("mapped_box_3d")


if __name__ == "__main__":
    unittest.main()
