"""Power spectra against numpy and closed forms, and the coverage of their intervals over many seeds."""

import csv
import io

import h5py
import numpy as np
from scipy import linalg, stats

from support import CHAIN, Case, sets

DECAY = """
model: {type: equations, equations: "x' = 2 * (1 - x)"}
noise: [{type: exogenous, sigma: 0.01}]
seed: 1
"""
NAMED = """
model: {type: equations, equations: "x' = 2 * (1 - x) + weather"}
noise: [{name: weather, sigma: 0.01, timescale: 0.4}]
seed: 1
"""
OSCILLATOR = """
parameters: {z: 0.2}
model:
  type: equations
  variables: {x: {signed: true}, v: {signed: true}}
  equations: |
    x' = v
    v' = -x - 2 * z * v
noise: [{type: exogenous, sigma: 0.01, species: [v]}]
seed: 1
"""
CHECK = ("--check", "spectrum")


def decay(w, tau=0):
    return 1e-4 / (4 + w**2) / (1 + (w * tau)**2)


def oscillator(w, z=0.2):
    return 1e-4 / ((1 - w**2)**2 + (2 * z * w)**2)


class Spectra(Case):
    def result(self, *command, status=0):
        self.printed = self.trophsim(*command, "--out", "result.h5", "--force", status=status).stdout
        return h5py.File(io.BytesIO((self.folder / "result.h5").read_bytes()))

    def test_theory_is_numpys_and_integrates_to_the_variance(self):
        for changes, tau, rho in (([], 0, 0), ([], 3, 0.6), (["model.ea=0.1", "model.ma=10", "dispersal.rate=1e5"], 0, 1)):
            with self.subTest(changes=changes, tau=tau):
                theory = self.result("analyze", CHAIN, *sets(f"noise.timescale={tau}", f"noise.correlation={rho}", *changes))
                w, power, jacobian = (theory["theory"][name][:] for name in ("frequency", "spectrum", "jacobian"))
                gain = 1e-3 * np.sqrt(theory["theory/equilibrium"][:].ravel())
                one = np.eye(len(gain))
                q = np.outer(gain, gain) * (rho + (1 - rho) * one)
                h = np.linalg.inv(1j * w[:, None, None] * one - jacobian)
                exact = np.einsum("wij,jk,wik->wi", h, q, h.conj()).real / (1 + (w[:, None] * tau)**2)
                np.testing.assert_allclose(power, exact, rtol=1e-6)
                extended = np.block([[jacobian, one], [0 * one, -one / tau]]) if tau else jacobian
                driven = linalg.block_diag(0 * one, q / tau**2) if tau else q
                variance = np.diag(linalg.solve_continuous_lyapunov(extended, -driven))[:len(gain)]
                inside = np.diff(w) @ (power[1:] + power[:-1]) / 2
                np.testing.assert_allclose((inside + w[0] * power[0] + w[-1] * power[-1]) / np.pi, variance, rtol=0.01)

    def test_intervals_cover_over_many_seeds(self):
        """The tolerance is so wide that every seed stops at its first look, whatever it sees there."""
        cases = {
            "white": (DECAY, [], decay),
            "coloured": (DECAY, ["noise.timescale=0.4"], lambda w: decay(w, 0.4)),
            "named": (NAMED, [], lambda w: decay(w, 0.4)),
            "oscillator": (OSCILLATOR, [], oscillator),
        }
        for name, (text, changes, exact) in cases.items():
            with self.subTest(name):
                seeds = sets(f"sweep={{seed: {list(range(1, 61))}}}", *changes)
                points = self.result("validate", self.scenario(text), *CHECK, "--tolerance", 0.5, *seeds)["points"].values()
                seen, error, expected = (np.array([point["observed"][key][:, 0] for point in points])
                                         for key in ("spectrum", "spectrum_se", "spectrum_expected"))
                truth = exact(next(iter(points))["theory/frequency"][:])
                for target, values in (("expected", expected), ("closed form", truth)):
                    covered = (abs(seen - values) <= stats.t.ppf(0.975, 63) * error)[np.isfinite(seen)]
                    print(f"{name}: {covered.mean():.3f} of {covered.size} intervals cover the {target}")
                    self.assertTrue(0.92 <= covered.mean() <= 0.98, (target, covered.mean()))

    def test_a_sharp_resonance_agrees(self):
        file = self.result("validate", self.scenario(OSCILLATOR), *CHECK, "--tolerance", 0.25, *sets("parameters.z=0.02"))
        self.assertRegex(self.printed, r"x +1 +6\.29 +0\.0625")
        seen = file["observed/spectrum"][:, 0]
        self.assertGreater((seen > np.nanmax(seen) / 2).sum(), 6)

    def test_strong_noise_is_blamed_on_the_nonlinearity(self):
        cubic = DECAY.replace("2 * (1 - x)", "2 * (1 - x) + 2e5 * (1 - x)^3")
        file = self.result("validate", self.scenario(cubic), *CHECK, "--tolerance", 0.2, status=3)
        self.assertIn(b"The cause is the nonlinearity", file["validation/checks/finding"][-1])

    def test_a_stiff_model_is_inconclusive(self):
        self.result("validate", CHAIN, *CHECK, "--max-steps", 2e7, *sets("dispersal.rate=1e5"), status=4)
        self.assertIn("The check of the spectrum cannot tell", " ".join(self.printed.split()))

    def test_threads_and_shards_change_nothing(self):
        command = ("validate", self.scenario(OSCILLATOR), *CHECK, "--tolerance", 0.3)
        self.trophsim(*command, "--threads", 1, "--out", "one.h5")
        for shard in (1, 2):
            self.trophsim(*command, "--threads", 8, "--shard", f"{shard}/2", "--out", f"part{shard}.h5")
        self.trophsim("merge", "part1.h5", "part2.h5", "--out", "merged.h5")
        for name in ("one.h5", "merged.h5"):
            self.trophsim("export", name)
        whole, merged = ((self.folder / name).read_text() for name in ("one.csv", "merged.csv"))
        self.assertEqual(whole, merged)
        exported = [float(row["value"] or "nan") for row in csv.DictReader(io.StringIO(whole))
                    if row["quantity"].startswith("observed/spectrum/")]
        with h5py.File(self.folder / "merged.h5") as file:
            np.testing.assert_array_equal(exported, file["observed/spectrum"][:].ravel())
