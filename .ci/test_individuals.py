"""Exact runs against the discrete stochastic model test suite (doi:10.1093/bioinformatics/btm566) and a master equation."""

import json
import unittest

import h5py
import numpy as np
from scipy import sparse, stats
from scipy.sparse.linalg import expm_multiply

from support import DATA, ROOT, Case

REPLICATES = 10_000
BIRTH_DEATH = ["X -> 2 X; 0.1 * X", "X -> ; 0.11 * X"]
ARRIVALS = ["-> X; 1", "X -> ; 0.1 * X"]
DIMERS = ["2 P -> P2; 0.001 * P * (P - 1) / 2", "P2 -> 2 P; 0.01 * P2"]
# For each case: the processes, the start, and what a pulse sets the counts to and when.
SUITE = {
    1: (BIRTH_DEATH, 100, None),
    4: (BIRTH_DEATH, 10, None),
    5: (BIRTH_DEATH, 10_000, None),
    20: (ARRIVALS, 0, None),
    23: (["-> X; 1000", "X -> ; 0.1 * X"], 0, None),
    28: (ARRIVALS, 0, (50, 25)),
    29: (ARRIVALS, 0, (20, 22.5)),
    30: (DIMERS, [100, 0], None),
    32: (DIMERS, [100, 0], ([100, 0], 25)),
    34: (["-> P2; 0.0005 * (100 - 2 * P2) * (99 - 2 * P2)", "P2 -> ; 0.01 * P2"], 0, None),
    37: (["-> 5 X; 1", "X -> ; 0.2 * X"], 0, None),
    39: (["-> 100 X; 1", "X -> ; 4 * X"], 0, None),
}


class Individuals(Case):
    def counts(self, equations, **keys):
        scenario = {"model": {"type": "equations", "equations": equations}, "noise": [{"type": "individual"}],
                    "integrator": "gillespie", "replicates": REPLICATES, "seed": 1} | keys
        self.trophsim("run", self.scenario(json.dumps(scenario)), "--force")
        with h5py.File(self.folder / "scenario.h5") as file:
            return file["biomass"][:]

    @unittest.skipUnless(DATA.is_dir(), "TROPHSIM_DATA does not name a folder")
    def test_the_twelve_cases_of_the_suite_are_within_its_bounds(self):
        for number, (equations, start, pulse) in SUITE.items():
            with self.subTest(number):
                events = [{"type": "pulse", "set": pulse[0], "at": pulse[1]}] if pulse else []
                x = self.counts(equations, start=start, events=events, time={"end": 50, "record-every": 1})[:, :, 0]
                table = np.loadtxt(DATA / f"dsmts/{number:05}-results.csv", delimiter=",", skiprows=1)
                mean, sd = np.hsplit(table[:, 1:], 2)
                random = sd > 0
                np.testing.assert_array_equal(x[:, ~random], np.broadcast_to(mean[~random], x[:, ~random].shape))
                z = np.sqrt(REPLICATES) * (x.mean(axis=0) - mean)[random] / sd[random]
                y = np.sqrt(REPLICATES / 2) * (x.var(axis=0, ddof=1)[random] / sd[random] ** 2 - 1)
                print(f"case {number}: the largest Z is {abs(z).max():.2f} and the largest Y {abs(y).max():.2f}")
                self.assertLess(abs(z).max(), 3)
                self.assertLess(abs(y).max(), 5)

    def test_an_epidemic_in_two_patches_has_the_law_of_its_master_equation(self):
        size, moving = 6, 0.3
        x = self.counts([f"I -> 2 I; 2 * I * max(0, {size} - I) / {size}", "I -> ; I"], start=[[2], [0]],
                        landscape={"patches": 2}, dispersal={"rate": moving}, time={"end": 3, "record-every": 3})
        x = x[:, -1, :, 0].astype(int)
        top = 20
        generator = sparse.lil_matrix((top * top, top * top))
        for a, b in np.ndindex(top, top):
            jumps = {(1, 0): 2 * a * max(0, size - a) / size, (0, 1): 2 * b * max(0, size - b) / size,
                     (-1, 0): a, (0, -1): b, (-1, 1): moving * a, (1, -1): moving * b}
            for (da, db), rate in jumps.items():
                if rate > 0 and max(a + da, b + db) < top:
                    generator[(a + da) * top + b + db, a * top + b] += rate
                    generator[a * top + b, a * top + b] -= rate
        expected = REPLICATES * expm_multiply(3 * generator.tocsc(), np.eye(top * top)[2 * top])
        observed = np.bincount(x[:, 0] * top + x[:, 1], minlength=top * top)
        common = expected >= 10
        self.assertGreater(common.sum(), 40)
        test = stats.chisquare([*observed[common], observed[~common].sum()], [*expected[common], expected[~common].sum()])
        self.assertGreater(test.pvalue, 1e-4)

    def test_the_quasi_cycles_have_the_predicted_spectrum(self):
        self.trophsim("validate", ROOT / "runs/quasi-cycles.yaml", "--check", "spectrum", "--tolerance", 0.15)
        with h5py.File(self.folder / "quasi-cycles.h5") as file:
            self.assertEqual(file["provenance/method"].asstr()[()], "gillespie")
            frequency, predator = file["theory/frequency"][:], file["observed/spectrum"][:, 1]
        # The paper's closed form, with its coefficients for these parameters.
        exact = (128 * frequency**2 + 1.2288) / ((frequency**2 - 0.016) ** 2 + 0.0016 * frequency**2)
        measured = ~np.isnan(predator)
        self.assertGreater(measured.sum(), 15)
        np.testing.assert_allclose(predator[measured], exact[measured], rtol=0.15)
        self.assertAlmostEqual(frequency[np.nanargmax(predator)], 0.125, delta=0.01)
