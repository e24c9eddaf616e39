"""The two examples of bifurcation diagrams, by the commands in their comments."""

import csv
import math

import numpy as np
from scipy.optimize import brentq, fsolve

import test_pages
from support import ROOT, Case


def chain_growth(b1):
    """The leading eigenvalue at the interior equilibrium of the Hastings-Powell chain, computed without trophsim."""
    def rates(state):
        x, y, z = state
        grazing, predation = 5 * x / (1 + b1 * x) * y, 0.1 * y / (1 + 2 * y) * z
        return np.array([x * (1 - x) - grazing, grazing - predation - 0.4 * y, predation - 0.01 * z])
    point = fsolve(rates, [0.8, 0.125, 13], xtol=1e-12)
    jacobian = np.array([rates(point + 1e-20j * unit).imag / 1e-20 for unit in np.eye(3)]).T
    return max(np.linalg.eigvals(jacobian), key=lambda value: value.real)


class Diagrams(Case):
    inspect = test_pages.Pages.inspect

    def rows(self, name):
        with open(self.folder / name, newline="") as file:
            return list(csv.DictReader(file))

    def example(self, name, panels):
        """The changes, the terminal's output and the text in the plots."""
        out = self.trophsim("analyze", ROOT / f"runs/{name}.yaml").stdout
        self.trophsim("report", f"{name}.h5")
        return self.rows(f"{name}.bifurcations.csv"), out, self.inspect(self.folder / f"{name}.html", panels)

    def test_paradox_of_enrichment(self):
        changes, out, text = self.example("paradox-of-enrichment", 2)
        self.assertEqual([(row["kind"], row["species"]) for row in changes], [("transcritical", "predator"), ("Hopf", "")])
        prey = 0.314 / (0.45 - 0.314)
        for row, expected in zip(changes, (prey, 1 + 2 * prey)):
            self.assertAlmostEqual(float(row["value"]) / expected, 1, delta=1e-8)
        self.assertIn("5.617647", out)
        self.assertLessEqual({"(1) transcritical", "(2) Hopf", "stable", "unstable", "cycle"}, set(text.split("|")))

    def test_hastings_powell(self):
        changes, _, text = self.example("hastings-powell", 3)
        hopf = brentq(lambda b1: chain_growth(b1).real, 2, 2.2, xtol=1e-12)
        self.assertEqual([row["kind"] for row in changes if row["refined"] == "yes"], ["Hopf"])
        self.assertAlmostEqual(float(changes[0]["value"]) / hopf, 1, delta=1e-8)
        self.assertAlmostEqual(float(changes[0]["period"]), 2 * math.pi / abs(chain_growth(hopf).imag), delta=1e-4)
        self.assertTrue(any("to chaos" in row["description"] and row["value"] == "" for row in changes))
        top = self.rows("hastings-powell.csv")[-1]
        self.assertEqual((top["parameters.b1"], top["species"], top["attractor"]), ("3", "carnivore", "chaos"))
        self.assertAlmostEqual(float(top["minimum"]), 7.451, delta=0.05)
        self.assertAlmostEqual(float(top["maximum"]), 10.456, delta=0.05)
        self.assertLessEqual({"(1) Hopf", "cycle", "chaos"}, set(text.split("|")))
