"""A steady solve that gives up is not said to have diverged, and is told a remedy that fits."""

import unittest

from commands import CommandTest, overrides

# Mass enters a closed tube, so there is no steady state.
FILLING = """\
subsection Equation
  set Name = euler
end
subsection Mesh
  set Cells    = 4
  set Periodic = x
end
subsection Fields
  set Initial = 1; 0; 1
  set Source  = 1; 0; 1
end
subsection Time
  set Integrator = steady
end
"""

# A shock stands at x = 2.1. The solve is cut short, as it may or may not settle on some state.
NOZZLE = """\
subsection Equation
  set Name      = euler
  set Dimension = 2
end
subsection Mesh
  set Upper corner = 3, 1
  set Cells        = 20, 1
  set Mapping      = x; 0.04*y*(1 + 2.2*(x - 1.5)^2)
end
subsection Fields
  set Constants = back=0.6784
  set Initial   = (1 - (1 - back)*x/3)^(1/1.4); 0; 0; 1 - (1 - back)*x/3
end
subsection Boundary x-
  set Type              = total-inlet
  set Total pressure    = 1
  set Total temperature = 1
end
subsection Boundary x+
  set Type     = pressure-outlet
  set Pressure = back
end
subsection Boundary default
  set Type = slip-wall
end
subsection Time
  set Max steps  = 20
  set Integrator = steady
end
"""


class Unconverged(CommandTest):
    def give_up(self, case, ranks=1):
        self.write("a.prm", case)
        result = self.nsfr("a.prm", status=3, ranks=ranks)
        self.assertNotIn("diverge", result.stdout + result.stderr)
        self.assertIn("\nunconverged at step", result.stdout)
        summary = self.summary("output/a")
        self.assertEqual((summary["status"], summary["outcome"]), ("diverged", "unconverged"))
        return result.stderr

    def test_a_shock_is_suspected_in_a_supersonic_flow_and_its_remedy_works(self):
        self.assertRegex(self.give_up(NOZZLE, ranks=2),
                         r"Mach number reaches .* shock.*Shock capturing = true")
        self.nsfr("a.prm", *overrides("Time/Max steps=", "Scheme/Shock capturing=true"))

    def test_no_shock_is_blamed_in_a_gas_at_rest(self):
        message = self.give_up(FILLING)
        self.assertRegex(message, "stalled.*If the flow is unsteady")
        self.assertNotIn("shock", message.lower())

    def test_a_study_says_so_in_its_table(self):
        self.write("a.prm", FILLING)
        table = self.nsfr("study", "a.prm", "--vary", "Time/Max steps=2|3").stdout
        self.assertIn("unconverged at step 3", table)
        self.assertNotIn("diverge", table)
        self.assertEqual([row["status"] for row in self.rows("output/a/study.csv")],
                         ["diverged", "diverged"])


if __name__ == "__main__":
    unittest.main()
