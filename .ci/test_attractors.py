"""Attractors that take seconds to find, against published and independently computed values."""

import unittest

import h5py
import numpy as np
from scipy.integrate import solve_ivp

from support import DATA, Case, sets

CHAIN = """
model:
  type: bioenergetic
  species: [plant, herbivore, carnivore]
  web: {{eats: {{herbivore: [plant], carnivore: [herbivore]}}}}
  mass: 1
  hill: 1
  efficiency: 1
  metabolism: [0, 0.4, {metabolism}]
  max-consumption: [0, {consumption}]
  half-saturation: [0, {saturation}, 0.5]
start: [{start}]
seed: 1
"""
HASTINGS_POWELL = CHAIN.format(metabolism=0.01, consumption=f"{25 / 6}, 5", saturation=1 / 3, start="0.8, 0.2, 8")
MCCANN_YODZIS = CHAIN.format(metabolism=0.08, consumption="2.009, 2.876", saturation=0.16129, start="0.55, 0.35, 0.8")


class Attractors(Case):
    def theory(self, text, *changes, command="analyze"):
        self.trophsim(command, self.scenario(text), "--out", "a.h5", "--force", *sets(*changes))
        with h5py.File(self.folder / "a.h5") as file:
            return {name: item[()] for name, item in file["theory"].items() if isinstance(item, h5py.Dataset)}

    def test_hastings_powell_has_its_exponent_and_range_and_validates(self):
        found = self.theory(HASTINGS_POWELL, command="validate")
        self.assertEqual(found["attractor"], b"chaos")
        self.assertLess(abs(found["lyapunov_exponent"] - 0.00684), 4 * np.hypot(found["lyapunov_exponent_se"], 3e-5))
        np.testing.assert_allclose([found["minimum"][0, 2], found["maximum"][0, 2]], [7.451, 10.456], atol=2e-3)

    def test_mccann_yodzis_cycles_turns_chaotic_and_collapses(self):
        self.assertEqual(self.theory(MCCANN_YODZIS, "model.capacity=0.85")["attractor"], b"cycle")
        found = self.theory(MCCANN_YODZIS, "model.capacity=0.99")
        # The reference is rounded to two digits.
        self.assertLess(abs(found["lyapunov_exponent"] - 0.0083), 4 * found["lyapunov_exponent_se"] + 5e-5)
        lasting = self.theory(MCCANN_YODZIS, "model.capacity=0.99976")
        self.assertEqual(lasting["attractor"], b"chaos")
        self.assertGreater(lasting["minimum"][0, 2], 0.5)
        collapsed = self.theory(MCCANN_YODZIS, "model.capacity=0.99977")
        self.assertEqual((collapsed["attractor"], collapsed["maximum"][0, 2]), (b"cycle", 0))

        # The carnivore's invasion rate is its mean growth per head over one turn of the cycle that is left.
        def rates(_, x):
            eaten = 0.4 * 2.009 * x[1] * x[0] / (x[0] + 0.16129)
            return [x[0] * (1 - x[0] / 0.99977) - eaten, eaten - 0.4 * x[1], 0.08 * (2.876 * x[1] / (x[1] + 0.5) - 1)]

        start, period = collapsed["attractor_state"][0], collapsed["period"]
        end = solve_ivp(rates, (0, period), start, method="DOP853", rtol=1e-12, atol=1e-14).y[:, -1]
        np.testing.assert_allclose(end[:2], start[:2], rtol=1e-5)
        self.assertAlmostEqual(collapsed["invasion_rate"][2], end[2] / period, places=6)

    @unittest.skipUnless((DATA / "stein2013_glv.csv").exists(), "needs the public data")
    def test_a_fitted_gut_community_keeps_seven_taxa(self):
        found = self.theory(
            f"model: {{type: lotka-volterra, interactions: {{file: {DATA / 'stein2013_glv.csv'}}}}}\n"
            "noise: [{type: environmental, sigma: 0.01}]\nstart: 0.1\ntheory: {at: attractor}\nseed: 1", command="validate")
        expected = [0, 0, 0, 0.9844, 1.882, 1.4871, 0.0214, 0.0237, 2.2651, 0, 2.7709]
        np.testing.assert_allclose(found["equilibrium"][0], expected, atol=5e-5)
        self.assertTrue((found["invasion_rate"][[0, 1, 2, 9]] < 0).all())
        self.assertEqual(len(found["eigenvalues"]), 7)
