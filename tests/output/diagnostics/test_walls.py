"""Coefficients, flows and wall quantities, against flows that are known in closed form."""

import math
import unittest

from commands import overrides
from plot_support import PlotTestCase

# Couette flow at uniform pressure, with the exact temperature: the upper wall moves, and both are
# held at 1. With k = mu cp / Pr, each wall takes half of the dissipation as heat.
COUETTE = """\
subsection Equation
  set Name         = navier-stokes
  set Dimension    = 2
  set Viscosity    = 0.01
  set Gas constant = 2
end
subsection Mesh
  set Upper corner = 3, 1
  set Cells        = 2, 3
  set Periodic     = x
end
subsection Scheme
  set Degree = 6
end
subsection Fields
  set Constants = speed=0.5, warming=0.71*speed^2/(2*7)
  set Initial   = 5/(2*(1 + warming*y*(1 - y))); speed*y; 0; 5
end
subsection Boundary default
  set Type        = no-slip-wall
  set Temperature = 1
  set Velocity    = speed*y; 0
end
subsection Time
  set Max steps = 0
end
subsection Output
  set Solution interval = none
  set Probes            = 1, 0.5
  set Forces            = y-, y+
  set Reference state   = 4; 2; 0; 3
  set Reference area    = 3
end
"""

# Gas at rest presses on a floor from x = 0 to 2, with 1 + x more than the stream's pressure.
FLOOR = """\
subsection Equation
  set Name      = euler
  set Dimension = 2
end
subsection Mesh
  set Cells = 2
end
subsection Fields
  set Constants = alpha=0.3
  set Initial   = 1; 0; 0; 2 + x
end
subsection Boundary default
  set Type = slip-wall
end
subsection Time
  set Max steps = 0
end
subsection Output
  set Solution interval = none
  set Forces            = y-
  set Reference state   = 2; cos(alpha); sin(alpha); 1
  set Reference length  = 2
  set Moment centre     = 0.5, 0
end
"""


class Walls(PlotTestCase):
    def table(self, name):
        return [{key: float(text) for key, text in row.items()} for row in self.rows(name)]

    def last_row(self, case, *settings, ranks=1):
        self.write("a.prm", case)
        self.nsfr("a.prm", "--output", "out", "--overwrite", *overrides(*settings), ranks=ranks)
        return self.table("out/history.csv")[-1]

    def assert_close(self, row, **expected):
        for name, value in expected.items():
            self.assertAlmostEqual(row[name], value, delta=1e-7 * abs(value) + 1e-11, msg=name)

    def test_couette_flow_gives_friction_heat_and_y_plus_at_a_still_and_a_moving_wall(self):
        shear, heat = 0.01 * 0.5, 0.01 * 0.5**2 / 2
        first_nodes = {"lobatto": 1 - 0.8302238962785670, "gauss": 1 - 0.9491079123427585}
        for quadrature, ranks in (("lobatto", 1), ("gauss", 2)):
            last = self.last_row(COUETTE, "Scheme/Quadrature=" + quadrature, ranks=ranks)
            for wall, sign in (("y-", 1), ("y+", -1)):
                self.assert_close({name.removesuffix(wall): last[name] for name in last},
                                  mass_flow_=0, heat_flow_=3 * heat, drag_=sign * shear / 8,
                                  lift_=-sign * (5 - 3) / 8)
                y_plus = first_nodes[quadrature] / 6 * math.sqrt(shear * 2.5) / 0.01
                for row in self.table(f"out/wall_{wall}.csv"):
                    self.assert_close(row, density=2.5, temperature=1, heat_flux=heat, cp=0.25,
                                      cf=sign * shear / 8, y_plus=y_plus)
        self.assert_close(self.table("out/probes.csv")[0], temperature=1 + 0.71 * 0.25 / 56)
        panels = {axes.get_ylabel(): axes for axes in self.figures("out")["walls"].axes}
        self.assertTrue(panels["cp"].yaxis_inverted())
        self.assertFalse(panels["cf"].yaxis_inverted())

    def test_coefficients_follow_the_stream_and_a_moment_raises_the_nose(self):
        # The force is 4, downwards. It acts behind the centre, so it raises the nose.
        moment = (8 / 3 + 0.5 * 2 - 0.5 * 2) / 2
        self.assert_close({name[:-3]: value for name, value in self.last_row(FLOOR).items()},
                          lift=-4 * math.cos(0.3), drag=-4 * math.sin(0.3), moment=moment)
        # The same with z upwards, on a floor that is 2 wide.
        last = self.last_row(FLOOR, "Equation/Dimension=3", "Fields/Initial=1; 0; 0; 0; 2 + x",
                             "Output/Reference state=2; cos(alpha); 0; sin(alpha); 1",
                             "Output/Forces=z-", "Output/Lift direction=0, 0, 1",
                             "Output/Moment centre=0.5, 7, 0", "Output/Reference area=2")
        self.assert_close({name[:-3]: value for name, value in last.items()},
                          lift=-4 * math.cos(0.3), drag=-4 * math.sin(0.3), moment=moment)

    def test_mass_flows_outwards(self):
        last = self.last_row(FLOOR, "Fields/Initial=3; 0.2; 0; 1", "Boundary default/Type=farfield",
                             "Output/Forces=x-, x+")
        self.assertAlmostEqual(last["mass_flow_x-"], -1.2)
        self.assertAlmostEqual(last["mass_flow_x+"], 1.2)

    def test_a_study_over_the_angle_gives_a_polar(self):
        self.write("a.prm", FLOOR)
        self.nsfr("study", "a.prm", "--output", "out", "--set", "Study/Show=lift_y-",
                  "--vary", "Fields/Constants=alpha=0.2|alpha=-0.1|alpha=0.1",
                  "--vary", "Scheme/Degree=1|2")
        panels = {(axes.get_xlabel(), axes.get_ylabel()): axes.lines
                  for axes in self.figures("out")["polar"].axes}
        self.assertIn(("drag_y-", "lift_y-"), panels)
        lines = panels["angle of attack in degrees", "lift_y-"]
        self.assertEqual([line.get_label() for line in lines], ["Degree 1", "Degree 2"])
        for (degrees, lift), alpha in zip(lines[1].get_xydata(), (-0.1, 0.1, 0.2), strict=True):
            self.assertAlmostEqual(degrees, math.degrees(alpha))
            self.assertAlmostEqual(lift, -4 * math.cos(alpha))

    def test_a_reference_that_gives_no_coefficients_is_refused(self):
        self.write("a.prm", FLOOR)
        for setting, cause in (("Reference state=1; 0; 0; 1", "dynamic pressure"),
                               ("Reference state=1; t; 0; 1", "depends on t"),
                               ("Lift direction=cos(alpha), sin(alpha)", "no part across")):
            self.assertIn(cause, self.nsfr("a.prm", "--set", "Output/" + setting, status=2).stderr)


if __name__ == "__main__":
    unittest.main()
