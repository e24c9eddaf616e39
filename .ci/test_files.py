"""The product's files, read with the HDF5 library itself."""

import h5py
import numpy as np
from scipy.linalg import expm, solve_continuous_lyapunov

from support import CHAIN, Case, sets


class Files(Case):
    def test_a_run_has_the_documented_layout(self):
        self.trophsim("run", CHAIN, "--out", "run.h5", *sets("time.end=100"))
        self.assertIn("( 32, 101, 2, 4 )", self.call("h5dump", "run.h5").stdout)
        with h5py.File(self.folder / "run.h5") as file:
            biomass = file["biomass"][:]
            self.assertEqual(file.attrs["format_version"], 1)
            self.assertEqual(file["provenance/seed"][()], 1)
            np.testing.assert_array_equal(file["time"], np.arange(101))
            np.testing.assert_array_equal(file["replicate"], np.arange(1, 33))
            np.testing.assert_array_equal(file["samples_written"], 101)
            np.testing.assert_allclose(biomass[5, 0], [[0.6, 0.4, 0.2, 0.2]] * 2)
            np.testing.assert_allclose(file["summary/mean"], biomass.mean(axis=(0, 1)), rtol=1e-13)
            np.testing.assert_allclose(file["summary/variance"], biomass.var(axis=(0, 1), ddof=1), rtol=1e-10)

    def test_the_stored_theory_follows_from_the_stored_model(self):
        self.trophsim("validate", CHAIN, "--out", "theory.h5", *sets("model.ma=[1, 2]"))
        with h5py.File(self.folder / "theory.h5") as file:
            a, m = np.zeros((2, 8, 8))
            for matrix, group in ((a, file["model/interactions"]), (m, file["model/dispersal"])):
                matrix[group["row"][:], group["column"][:]] = group["value"][:]
            theory = file["theory"]
            x, r = theory["equilibrium"][:].ravel(), file["model/growth"][:]
            jacobian = np.diag(r + a @ x) + x[:, None] * a + m
            np.testing.assert_allclose(x * (r + a @ x) + m @ x, 0, atol=1e-14)
            np.testing.assert_allclose(theory["jacobian"], jacobian, atol=1e-14)
            np.testing.assert_allclose(file["observed/net_effects"], -np.linalg.inv(jacobian), atol=1e-5)
            np.testing.assert_allclose(theory["covariance"], solve_continuous_lyapunov(jacobian, -np.diag(1e-6 * x)))
            np.testing.assert_allclose(theory["pulse_response"][2, 7], expm(jacobian * theory["pulse_time"][7])[:, 2])

    def test_a_file_of_two_and_a_half_gigabytes_needs_little_memory(self):
        size = sets("time={end: 625, step: 0.001, record-every: 0.001}", "replicates=64")
        self.trophsim("run", CHAIN, "--out", "big.h5", *size, JAVA_OPTS="-Xmx128m")
        self.trophsim("run", CHAIN, "--out", "last.h5", "--replicate", 64, *size)
        self.assertGreater((self.folder / "big.h5").stat().st_size, 2.5e9)
        self.assertIn("{64, 625001, 2, 4}", self.call("h5ls", "big.h5").stdout)
        with h5py.File(self.folder / "big.h5") as big, h5py.File(self.folder / "last.h5") as last:
            np.testing.assert_array_equal(big["biomass"][63], last["biomass"][0])
        self.trophsim("report", "big.h5", JAVA_OPTS="-Xmx256m")
        self.assertLess((self.folder / "big.html").stat().st_size, 10e6)
