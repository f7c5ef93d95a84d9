"""What the tests of the promise to users share. The data beside them are never written anew."""

import json
import pathlib
import shutil

from commands import CommandTest

RELEASED = pathlib.Path(__file__).resolve().parent
# Other builds round differently, and so do the points of another Gmsh's meshes.
ROUNDING = 1e-10


def frozen(name):
    return json.loads((RELEASED / name).read_text(encoding="utf-8"))


def point_data(path):
    """The points of a VTU file, and its fields by name as [point, component]."""
    # VTK is slow to load, and only some tests need it.
    from vtkmodules.util.numpy_support import vtk_to_numpy
    from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    reader.Update()
    points = vtk_to_numpy(reader.GetOutput().GetPoints().GetData())
    data = reader.GetOutput().GetPointData()
    arrays = [data.GetArray(i) for i in range(data.GetNumberOfArrays())]
    return points, {one.GetName(): vtk_to_numpy(one).reshape(len(points), -1) for one in arrays}


def size_of_terms(column, row):
    """What a column's rounding errors are relative to: a sum may cancel, and leave only them."""
    integrals = [abs(value) for name, value in row.items() if name.startswith("integral_")]
    if column.startswith("integral_momentum"):
        return (integrals[0] * max(integrals)) ** 0.5
    if column == "integral_u":
        return row["energy"] ** 0.5
    if column == "entropy":
        return integrals[0]
    if column in ("entropy_rate", "entropy_balance"):
        return max(integrals[0], abs(row["entropy"])) / row["dt"] / 100
    if column == "energy_rate":
        return row["energy"] / row["dt"] / 100
    if "force_" in column:
        return max(abs(value) for name, value in row.items() if "force_" in name)
    return 0


class ReleasedTest(CommandTest):
    def copy(self, folder):
        shutil.copytree(RELEASED / folder, self.directory, dirs_exist_ok=True)

    def last_row(self, output):
        row = self.rows(f"{output}/history.csv")[-1]
        return {column: float(text) for column, text in row.items()}

    def assert_same_row(self, row, released):
        for column, value in released.items():
            size = max(abs(value), size_of_terms(column, released))
            self.assertAlmostEqual(row[column], value, delta=ROUNDING * size, msg=column)

    def run_example(self, name):
        """Takes a few steps of a frozen example, such as euler/sod, and gives their directory."""
        case = RELEASED / "prm" / f"{name}.prm"
        self.copy(case.parent)
        text = case.read_text(encoding="utf-8")
        for geometry in case.parent.glob("*.geo"):
            if f"= {geometry.stem}.msh" in text:
                if not shutil.which("gmsh"):
                    self.skipTest("gmsh is missing")
                self.call("gmsh", "-3", "-v", "2", geometry.name)
        # A steady step takes seconds. A solve that is cut short says so with status 3.
        steady = "= steady" in text
        result = self.nsfr(case.name, "--output", name, "--set", "Output/Solution interval=none",
                           "--set", f"Time/Max steps={0 if steady else 4}",
                           status=3 if steady else 0)
        self.assertNotIn("warning", result.stderr)
        if "subsection Study" not in text:
            self.assertEqual(self.summary(name)["steps"], 0 if steady else 4)
            return name
        runs = [row for row in self.rows(f"{name}/study.csv") if row["status"] != "skipped"]
        self.assertEqual({row["status"] for row in runs}, {"finished"})
        return f"{name}/{runs[-1]['directory']}"
