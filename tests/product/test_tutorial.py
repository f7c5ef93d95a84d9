"""Runs the `bash` blocks of doc/tutorial.md as they are written, and checks what it promises."""

import os
import re
import shutil
import unittest
from xml.etree import ElementTree

from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

from commands import NSFR, SOURCE, CommandTest

TUTORIAL = (SOURCE / "doc/tutorial.md").read_text(encoding="utf-8")


def blocks(language):
    return "".join(re.findall(rf"^```{language}\n(.*?)^```", TUTORIAL, re.MULTILINE | re.DOTALL))


@unittest.skipUnless(shutil.which("gmsh"), "gmsh is missing")
class TutorialTest(CommandTest):
    def test_the_commands_give_what_the_text_says(self):
        folders = [NSFR.parent, SOURCE / "scripts", os.environ["PATH"]]
        result = self.call("bash", "-euc", blocks("bash"),
                           environment=os.environ | {"PATH": os.pathsep.join(map(str, folders))})
        self.assertNotIn("warning", result.stderr.lower())
        for line in blocks("text").splitlines():
            self.assertIn(line, result.stdout)
        for name in re.findall(r"`([\w/]+\.(?:png|json))`", TUTORIAL):
            self.assertTrue(any(self.directory.rglob(name)), name)

        # ParaView reads the series with this class of VTK.
        index = self.directory / re.search(r"\$ paraview (\S+)", TUTORIAL)[1]
        files = [entry.get("file") for entry in ElementTree.parse(index).iter("DataSet")]
        self.assertEqual(len(files), 7)
        reader = vtkXMLUnstructuredGridReader()
        reader.SetFileName(str(index.parent / files[0]))
        reader.Update()
        low, high = reader.GetOutput().GetPointData().GetArray("pressure").GetRange()
        self.assertAlmostEqual(low, 1, delta=1e-3)
        self.assertAlmostEqual(high, 1.2, delta=5e-3)


if __name__ == "__main__":
    unittest.main()
