"""Theory past the dense limit, against NumPy and SciPy on the documented equations of the food chain, and against a run."""

import csv
import json

import h5py
import numpy
import scipy.linalg
import scipy.sparse
import scipy.sparse.linalg

from support import Case, sets

NOISY_STIFF_GRID = """
model: {type: food-chain, levels: 4, ea: 10, ma: 0.1}
landscape: {type: grid, rows: 50, columns: 50}
dispersal: {rate: 1e3}
noise: [{type: demographic, sigma: 0.001}]
time: {end: 1e5}
seed: 1
"""
SPEED = (0.1 * 0.65 / 10) ** numpy.arange(4)
FEEDING = -numpy.eye(4) + 10 * numpy.eye(4, k=-1) - 0.1 * numpy.eye(4, k=1)
BIOMASS = numpy.linalg.solve(-FEEDING, [1, 0, 0, 0])
LOCAL = (SPEED * BIOMASS)[:, None] * FEEDING
NOISE = numpy.diag(1e-6 * BIOMASS)


def laplacian(links):
    return scipy.sparse.diags(numpy.asarray(links.sum(axis=1)).ravel()) - links


def grid(rows, columns):
    def line(size):
        return laplacian(scipy.sparse.eye(size, k=1) + scipy.sparse.eye(size, k=-1))

    return scipy.sparse.kronsum(line(columns), line(rows))


def modes(landscape):
    """The shapes of the modes of the noisy chain, and the Jacobian and covariance of each."""
    values, shapes = numpy.linalg.eigh(landscape.toarray())
    values[0] = 0
    jacobians = LOCAL - values[:, None, None] * numpy.diag(1e3 * SPEED)
    covariances = [numpy.linalg.solve(numpy.kron(j, numpy.eye(4)) + numpy.kron(numpy.eye(4), j), -NOISE.ravel())
                   for j in jacobians]
    return shapes, jacobians, numpy.reshape(covariances, (-1, 4, 4))


def diagonals(matrices):
    return numpy.einsum("kii->ki", matrices)


class Large(Case):
    def analyze(self, path, *options):
        self.said = self.trophsim("analyze", path, "--out", "theory.h5", "--force", *options)
        file = h5py.File(self.folder / "theory.h5", locking=False)
        self.addCleanup(file.close)
        return file

    def assert_modes(self, theory, landscape):
        shapes, jacobians, covariances = modes(landscape)
        variance = shapes**2 @ diagonals(covariances)
        total = diagonals(covariances)[0]
        synchrony = (total - variance) / numpy.sqrt(variance * ((len(shapes) - 2) * total + variance))
        numpy.testing.assert_allclose(theory["variance"], variance, rtol=1e-7)
        numpy.testing.assert_allclose(theory["synchrony"], synchrony, atol=1e-7)
        numpy.testing.assert_allclose(theory["eigenvalues"][:, 0], -numpy.sort(-numpy.linalg.eigvals(jacobians).real.ravel()),
                                      rtol=1e-7)
        return shapes, jacobians, covariances

    def test_a_run_on_a_stiff_grid_has_the_variances_of_its_modes(self):
        path = self.scenario(NOISY_STIFF_GRID)
        shapes, jacobians, covariances = self.assert_modes(self.analyze(path)["theory"], grid(50, 50))
        self.trophsim("run", path, "--out", "run.h5")
        with h5py.File(self.folder / "run.h5") as run:
            times, variance, biomass = run["time"][:], run["summary/variance"][:], run["biomass"][0]
        self.assertEqual(times[0], 0)
        count = len(times)

        # The run starts without scatter, and its variances are about its own means. This gives their expectation in each mode.
        step = numpy.array([scipy.linalg.expm(jacobian * times[1]) for jacobian in jacobians])
        step[abs(step) < 1e-60] = 0
        power, with_sum = numpy.broadcast_to(numpy.eye(4), step.shape), numpy.zeros(step.shape)
        squares, of_sum, lagged = 0, 0, []
        for _ in times:
            now = covariances - power @ covariances @ power.transpose(0, 2, 1)
            with_sum = step @ with_sum + now
            squares, of_sum = squares + diagonals(now), of_sum + 2 * diagonals(with_sum) - diagonals(now)
            lagged.append(diagonals(power @ covariances).copy())
            power = step @ power
            # Products of numbers near underflow are very slow.
            power[abs(power) < 1e-60] = 0
        expected = (squares - of_sum / count) / (count - 1)
        lagged = numpy.array(lagged)
        pairs = numpy.r_[count, 2 * numpy.arange(count - 1, 0, -1)]

        # The slow uniform mode is sampled poorly, so the deviations from the landscape's mean make the sharper test.
        deviations = (biomass - biomass.mean(axis=1, keepdims=True)).var(axis=0, ddof=1)
        everywhere, edge = numpy.full(2500, True), grid(50, 50).diagonal() < 4
        groups = [("all", variance, everywhere, 0), ("deviations", deviations, everywhere, 1), ("edge", deviations, edge, 1)]
        # A mean of variances is a weighted sum of squared Gaussians. It lies within 2 sqrt(x) |w| + 2 x max(w) of its mean but
        # for a chance of 2 exp(-x), where sqrt(2) |w| is its standard error. The stationary process bounds the weights w.
        x = numpy.log(2 * 4 * len(groups) / 1e-3)
        for name, observed, chosen, first in groups:
            overlap = shapes[chosen, first:].T @ shapes[chosen, first:] / chosen.sum()
            for species in range(4):
                lags = lagged[:, first:, species].copy()
                norm = numpy.sqrt((overlap**2 * (lags.T @ (pairs[:, None] * lags))).sum()) / (count - 1)
                largest = min(norm, (2 * abs(lags).sum(axis=0) - lags[0]).max() / chosen.sum() / (count - 1))
                mean = overlap.diagonal() @ expected[first:, species]
                # The method aims at a bias below tolerances.bias, which is 1%.
                bound = 2 * numpy.sqrt(x) * norm + 2 * x * largest + 0.01 * mean
                with self.subTest(name, species=species):
                    self.assertAlmostEqual(observed[chosen, species].mean() / mean, 1, delta=bound / mean)

    def test_an_irregular_landscape_has_the_variances_of_its_modes(self):
        file = self.analyze(self.scenario(NOISY_STIFF_GRID),
                            *sets("landscape={type: random-geometric, patches: 1100, radius: 0.07, decay: 0.05}"))
        stored = file["model/landscape"]
        links = scipy.sparse.csr_matrix((stored["value"], (stored["row"], stored["column"])))
        self.assert_modes(file["theory"], laplacian(links))

    def test_a_larger_one_has_those_of_its_totals(self):
        links = scipy.sparse.triu(grid(64, 64), 1).tocoo()
        weights = numpy.random.default_rng(1).uniform(0.5, 2, links.nnz)
        (self.folder / "links.csv").write_text(
            "from,to,weight\n" + "".join(f"p{i},p{j},{w}\n" for i, j, w in zip(links.row, links.col, weights)))
        theory = self.analyze(self.scenario(NOISY_STIFF_GRID), *sets("landscape={type: file, file: links.csv}"))["theory"]
        covariance = scipy.linalg.solve_continuous_lyapunov(LOCAL, -NOISE) / 4096
        numpy.testing.assert_allclose(theory["cv/species"], numpy.sqrt(covariance.diagonal()) / BIOMASS, rtol=1e-7)
        self.assertAlmostEqual(theory["community/gamma_cv"][()] * BIOMASS.sum() / numpy.sqrt(covariance.sum()), 1, delta=1e-7)
        self.assertFalse([name for name in ("variance", "cv/patch", "community/beta") if name in theory])
        self.assertIn("irregular", self.said.stdout)

    def test_a_line_of_100000_patches_has_its_closed_form(self):
        theory = self.analyze(self.scenario(
            "model: {type: lotka-volterra, growth: [1], interactions: [[-1]]}\nlandscape: {type: line, patches: 100000}\n"
            "dispersal: {rate: 2}\nnoise: [{type: demographic, sigma: 0.1}]\nseed: 1\n"))["theory"]
        # The covariance is 0.005 / (I + 2 L). Its entries fall by half with each link, and the end of the line mirrors them.
        distance = numpy.minimum(numpy.arange(100000), numpy.arange(100000)[::-1])
        numpy.testing.assert_allclose(theory["variance"][:, 0], 0.005 / 3 * (1 + 0.5 ** (2 * distance + 1)), rtol=1e-9)

    def test_the_search_on_uneven_landscapes_agrees_with_scipy(self):
        random = numpy.random.default_rng(2)
        chain = {"type": "food-chain", "levels": 4, "ea": 10, "ma": 0.1, "growth": random.uniform(0.5, 1.5, 1024).tolist()}
        capacity = random.uniform(2, 2.4, 2025)
        enriched = numpy.where(numpy.arange(2025) == 700, 3.6, capacity)
        for name, state, side, rate, k in [("chain", "stable", 32, 1, None), ("damped", "stable", 45, 0.01, capacity),
                                           ("one patch cycles", "unstable", 45, 0.001, enriched)]:
            with self.subTest(name):
                scenario = {"model": chain, "landscape": {"type": "grid", "rows": side, "columns": side}, "seed": 1,
                            "dispersal": {"rate": rate}, "theory": {"at": "interior"},
                            "events": [{"type": "press", "species": [1], "patches": [5], "add": 1e-6}]}
                if k is not None:
                    scenario["parameters"] = {"K": {"by-patch": k.tolist()}}
                    scenario["model"] = {"type": "equations", "equations":
                                         "n' = n * (1 - n / K) - n * p / (1 + n)\np' = n * p / (1 + n) - 0.5 * p"}
                theory = self.analyze(self.scenario(json.dumps(scenario)))["theory"]
                x = theory["equilibrium"][:]
                if k is None:
                    per_head = x @ FEEDING.T + numpy.outer(chain["growth"], [1, 0, 0, 0])
                    blocks = [SPEED[:, None] * (numpy.diag(g) + b[:, None] * FEEDING) for g, b in zip(per_head, x)]
                    local, moving = SPEED * x * per_head, rate * SPEED
                else:
                    n, p = x.T
                    eaten, slope = n / (1 + n), p / (1 + n) ** 2
                    blocks = numpy.array([[1 - 2 * n / k - slope, -eaten], [slope, eaten - 0.5]]).transpose(2, 0, 1)
                    local, moving = numpy.c_[n * (1 - n / k) - eaten * p, (eaten - 0.5) * p], numpy.full(2, rate)
                numpy.testing.assert_allclose(local, grid(side, side) @ x * moving, atol=1e-11)
                jacobian = (scipy.sparse.block_diag(blocks) - scipy.sparse.kron(grid(side, side), numpy.diag(moving))).tocsc()
                self.assert_search(theory, jacobian, state)
                self.trophsim("report", "theory.h5", "--force")
                self.assertIn("no proof", (self.folder / "theory.html").read_text())

    def assert_search(self, theory, jacobian, state):
        self.assertEqual([theory[name].asstr()[()] for name in ("state", "method")], [state, "search"])
        spectrum = scipy.linalg.eigvals(jacobian.toarray())
        leading = spectrum[spectrum.real.argmax()]
        numpy.testing.assert_allclose(theory["eigenvalues"][0], [leading.real, abs(leading.imag)], rtol=1e-6, atol=1e-12)
        top = scipy.linalg.eigvalsh((jacobian + jacobian.T).toarray() / 2)[-1]
        numpy.testing.assert_allclose(theory["reactivity"][()], top, rtol=1e-6)
        self.assertEqual("press_shift" in theory, state == "stable")
        if state == "stable":
            shift = scipy.sparse.linalg.spsolve(jacobian, -theory["press_inflow"][0].ravel())
            numpy.testing.assert_allclose(theory["press_shift"][0].ravel(), shift, rtol=1e-7, atol=1e-9 * abs(shift).max())

    def test_a_sweep_in_shards_crosses_the_limit(self):
        path = self.scenario(NOISY_STIFF_GRID + "events: [{type: press, species: [1], patches: [1], add: 1e-6}]\n"
                             "sweep: {landscape.rows: [1, 21]}\n")
        for shard in (1, 2):
            self.trophsim("analyze", path, "--shard", f"{shard}/2", "--out", f"{shard}.h5")
        self.assertIn("Point 2: The Jacobian", self.trophsim("merge", "1.h5", "2.h5", "--out", "all.h5").stdout)
        with open(self.folder / "all.csv") as table:
            rows = list(csv.DictReader(table))
        self.assertEqual({(row["point"], row["theory"], bool(row["synchrony"])) for row in rows},
                         {("1", "", True), ("2", "modes", False)})
        self.assertTrue(all(row["variance"] and row["synchrony_with_rest"] for row in rows))
        self.trophsim("report", "all.h5")
        exported = self.trophsim("export", "all.h5", "--point", 2, "--patches", 1, "--out", "-")
        self.assertIn("theory/press_shift/1,patch 1,level 4", exported.stdout)
        self.assertIn("left out", exported.stderr)

    def test_long_work_is_announced_and_work_past_the_heap_refused(self):
        path = self.scenario(NOISY_STIFF_GRID)
        self.analyze(path, *sets("landscape={type: ring, patches: 375}", "noise=null"))
        self.assertRegex(self.said.stderr, "1500 populations will take roughly .* of memory")
        for command, changes in [("validate", ["landscape={type: ring, patches: 300}"]),
                                 ("analyze", ["landscape={type: ring, patches: 900}"]),
                                 ("analyze", ["landscape={type: grid, rows: 150, columns: 150}", "model={type: food-web, web: "
                                              "{species: 8, connectance: 0.2}}"])]:
            refusal = self.trophsim(command, path, *sets(*changes), status=2, JAVA_OPTS="-Xmx512m").stderr
            self.assertIn("of memory, and Java may use", refusal)
            self.assertNotIn("will take", refusal)
