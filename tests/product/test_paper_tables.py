"""The solver against the seven tables of Cicchino, Nadarajah and Del Rey Fernández."""

import unittest

from commands import SOURCE, CommandTest


class PaperTables(CommandTest):
    def study(self, name):
        self.printed = self.nsfr(SOURCE / "prm/burgers" / f"{name}.prm").stdout
        return self.rows(f"output/{name}/study.csv")

    def test_every_published_error(self):
        published = [row for row in self.study("paper_convergence") if row["reference_l2_u"]]
        self.assertEqual(len(published), 71)
        self.assertEqual(len({(row["table"], row["variant"]) for row in published}), 16)
        for row in published:
            with self.subTest(table=row["table"], variant=row["variant"], cells=row["Mesh/Cells"]):
                reference = float(row["reference_l2_u"])
                tolerance = 0.1 if reference < 1e-11 else 0.01
                self.assertAlmostEqual(float(row["l2_u"]), reference, delta=tolerance * reference)
                self.assertIn(f"{reference:.2e}", self.printed)

    def test_every_published_verdict(self):
        rows = self.study("paper_energy")
        self.assertEqual(len(rows), 3 * 14 * 2)
        for row in rows:
            flux = row["Scheme/Interface flux"]
            expected = (row["reference_conserved"], row["reference_monotone"])
            with self.subTest(table=row["table"], variant=row["variant"], flux=flux,
                              degree=row["Scheme/Degree"]):
                if expected == ("N/A", "N/A"):
                    self.assertEqual(row["status"], "skipped")
                    continue
                if (row["table"], row["variant"]) == ("p+3 Gauss nodes", "conservative dg"):
                    # Integrated exactly, it is the split form, whatever the paper says.
                    expected = ("yes" if flux == "conserving" else "no", "yes")
                self.assertEqual((row["conserved"], row["monotone"]), expected)
        self.assertIn("The paper is wrong here", self.printed)


if __name__ == "__main__":
    unittest.main()
