"""VTK itself must see curved Lagrange cells with the right values between their nodes."""

import unittest
import xml.etree.ElementTree as ElementTree

import numpy as np
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkCommonCore import reference
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from run_support import RunTestCase

LAGRANGE_CELL = {1: 68, 2: 70, 3: 72}
SINGLE_PRECISION = 1e-6

# Polynomials, which cells of degree 2 or more hold exactly; degree 1 holds the second set.
BENT = {1: ["x + 0.3*x*x"],
        2: ["x + 0.2*y*y", "y + 0.3*x*x*y"],
        3: ["x + 0.2*y*y*z", "y + 0.3*x*z*z", "z + 0.1*x*x + 0.2*y*y*x"]}
STRAIGHT = {1: ["1 + 2*x"], 2: ["x + 0.2*x*y", "1 + y"], 3: ["x + 0.2*y*z", "y", "z + 0.1*x"]}


def apply(formulas, place):
    names = dict(zip("xyz", place))
    return np.array([eval(formula, {}, names) for formula in formulas])


class VtuTest(RunTestCase):
    def read(self):
        """The time and the grid of each file that the index lists."""
        series = []
        for entry in ElementTree.parse(self.out / "solution.pvd").iter("DataSet"):
            reader = vtkXMLUnstructuredGridReader()
            reader.SetFileName(str(self.out / entry.get("file")))
            reader.Update()
            series.append((float(entry.get("timestep")), reader.GetOutput()))
        return series

    def check_gas(self, mapping, cells, degree, ranks, quadrature="lobatto"):
        dimension = len(mapping)
        gas = ["1", *["0.1*x", "0.2*y - 0.1", "0.3*x + z"][:dimension], "9"]
        self.write_case(
            Equation={"Name": "euler", "Dimension": dimension},
            Mesh={"Upper corner": 1, "Cells": cells, "Mapping": "; ".join(mapping)},
            Scheme={"Degree": degree, "Quadrature": quadrature},
            Fields={"Initial": "; ".join(gas)},
            Boundary_default={"Type": "state"},
            Time={"Max steps": 1})
        self.run_case(ranks=ranks)
        (first_time, grid), (last_time, _) = self.read()
        self.assertEqual((first_time, last_time), (0, self.summary(self.out)["time"]))
        self.assertEqual(grid.GetNumberOfCells(), cells**dimension)

        velocity = vtk_to_numpy(grid.GetPointData().GetArray("velocity"))
        corners = np.indices([cells] * dimension).reshape(dimension, -1) / cells
        mapped_corners = apply(mapping, corners).T
        seen = set()
        random = np.random.default_rng(1)
        for index in range(grid.GetNumberOfCells()):
            cell = grid.GetCell(index)
            self.assertEqual(cell.GetCellType(), LAGRANGE_CELL[dimension])
            self.assertEqual(cell.GetNumberOfPoints(), (degree + 1)**dimension)
            first_node = cell.GetPoints().GetPoint(0)[:dimension]
            which = np.argmin(np.linalg.norm(mapped_corners - first_node, axis=1))
            seen.add(which)

            within = random.random(3)
            place, weights = [0.0] * 3, [0.0] * cell.GetNumberOfPoints()
            cell.EvaluateLocation(reference(0), within, place, weights)
            expected = apply(mapping, corners[:, which] + within[:dimension] / cells)
            np.testing.assert_allclose(place[:dimension], expected, atol=SINGLE_PRECISION)
            nodes = [cell.GetPointId(i) for i in range(len(weights))]
            np.testing.assert_allclose((weights @ velocity[nodes])[:dimension],
                                       apply(gas[1:-1], expected), atol=SINGLE_PRECISION)
        self.assertEqual(len(seen), cells**dimension)

    def test_curves_with_an_empty_rank(self):
        self.check_gas(BENT[1], cells=2, degree=5, ranks=3, quadrature="gauss")

    def test_quadrilaterals_with_an_empty_rank(self):
        self.check_gas(BENT[2], cells=1, degree=4, ranks=2)

    def test_hexahedra_on_one_rank_and_on_several(self):
        self.check_gas(BENT[3], cells=6, degree=4, ranks=1)
        self.check_gas(BENT[3], cells=9, degree=3, ranks=2)

    def test_degree_one(self):
        for mapping in STRAIGHT.values():
            self.check_gas(mapping, cells=3, degree=1, ranks=1)

    def test_times_averages_and_blending(self):
        self.write_case(
            Equation={"Name": "advection", "Velocity": 1},
            Mesh={"Cells": 16, "Periodic": "x"},
            Scheme={"Degree": 5, "Shock capturing": "true"},
            Fields={"Initial": "2 + sin(pi*x)"},
            Time={"End": 2.25, "Step": 0.002},
            Output={"Solution interval": 1, "Average from": 0.25})
        self.run_case()
        series = self.read()
        self.assertEqual([time for time, _ in series], [0, 1, 2, 2.25])
        fields = series[-1][1].GetPointData()
        for name, value in {"mean_u": 2, "variance_u": 0.5, "blending": 0}.items():
            np.testing.assert_allclose(vtk_to_numpy(fields.GetArray(name)), value,
                                       atol=SINGLE_PRECISION)


if __name__ == "__main__":
    unittest.main()
