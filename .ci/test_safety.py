"""Kills, failed writes and oversized input, with real processes."""

import filecmp
import signal
import subprocess
import time
from concurrent.futures import ThreadPoolExecutor

import h5py
import numpy as np

from support import CHAIN, ROOT, Case, sets

LONG = ["run", CHAIN, "--threads", 1, *sets("time={end: 30000, step: 0.001, record-every: 10}")]


class Safety(Case):
    def start(self, *arguments):
        process = subprocess.Popen([ROOT / "trophsim", *map(str, arguments)], cwd=self.folder, text=True,
                                   stdout=subprocess.DEVNULL, stderr=subprocess.PIPE,
                                   # A shell that runs this in the background would have the child ignore Ctrl-C.
                                   preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL))
        self.addCleanup(process.kill)
        return process

    def written(self):
        try:
            with h5py.File(self.folder / "broken.h5.partial") as file:
                return file["samples_written"][:].min()
        except (OSError, KeyError, RuntimeError):
            return 0

    def wait_for(self, condition):
        deadline = time.time() + 120
        while not condition():
            self.assertLess(time.time(), deadline)
            time.sleep(0.05)

    def test_a_killed_run_opens_and_resumes_to_the_same_bits(self):
        self.trophsim(*LONG, "--out", "whole.h5")
        for how in (signal.SIGKILL, signal.SIGINT):
            before = self.written()
            process = self.start(*LONG, "--out", "broken.h5", "--resume")
            self.wait_for(lambda: self.written() > before)
            if how == signal.SIGKILL:
                self.assertIn("Another trophsim", self.trophsim(*LONG, "--out", "broken.h5", "--force", status=2).stderr)
            process.send_signal(how)
            self.assertEqual("Interrupted" in process.communicate()[1], how == signal.SIGINT)
            with h5py.File(self.folder / "broken.h5.partial") as part, h5py.File(self.folder / "whole.h5") as whole:
                for replicate, count in enumerate(part["samples_written"]):
                    self.assertTrue(0 < count < 3001)
                    np.testing.assert_array_equal(part["biomass"][replicate, :count], whole["biomass"][replicate, :count])
        self.trophsim(*LONG, "--out", "broken.h5", "--resume")
        self.assertTrue(filecmp.cmp(self.folder / "broken.h5", self.folder / "whole.h5", shallow=False))

    def test_a_killed_study_resumes_to_the_same_bits(self):
        study = ["study", "cascades", "--webs", 150]
        self.trophsim(*study, "--out", "whole")
        process = self.start(*study, "--out", "broken", "--threads", 1)
        self.wait_for((self.folder / "broken/study.h5.parts/unit-2.h5").exists)
        process.kill()
        process.communicate()
        self.assertIn("Resuming", self.trophsim(*study, "--out", "broken", "--resume").stderr)
        for name in ("study.h5", "summary.csv"):
            self.assertTrue(filecmp.cmp(self.folder / "broken" / name, self.folder / "whole" / name, shallow=False))

    def test_a_failed_write_leaves_the_old_file(self):
        self.trophsim("--version")
        (self.folder / "old.h5").write_text("precious")
        result = self.call("prlimit", "--fsize=1000000", ROOT / "trophsim", "run", CHAIN, "--out", "old.h5", "--force", status=1)
        self.assertIn("File too large", result.stderr)
        self.assertEqual((self.folder / "old.h5").read_text(), "precious")

    def test_a_sweep_that_lacks_memory_stops_and_resumes_with_more(self):
        sweep = ["analyze", CHAIN, "--out", "sweep.h5", *sets("landscape={type: ring}", "sweep.landscape.patches=[3, 150]")]
        error = self.trophsim(*sweep, "--threads", 1, status=1, JAVA_OPTS="-Xmx40m").stderr
        self.assertRegex(error, "(?s)Point 2.*memory.*--resume")
        self.assertFalse((self.folder / "sweep.h5").exists())
        result = self.trophsim(*sweep, "--resume")
        self.assertIn("1 of 2 parts are done", result.stderr)
        self.assertIn("2 points: 2 done", result.stdout)

    def test_more_shards_than_descriptors_are_merged(self):
        # The JVM itself holds one descriptor for each library, and there are more than thirty.
        count = 56
        for name, more in (("run", f"replicates={count}"), ("sweep", f"sweep.seed={list(range(count))}")):
            with self.subTest(name):
                command = ["run", CHAIN, *sets("time={end: 1, step: 0.1}", "integrator=euler-maruyama", "replicates=1", more)]
                self.trophsim(*command, "--out", f"{name}.h5")
                shards = [f"{name}-{index + 1}.h5" for index in range(count)]
                with ThreadPoolExecutor(2) as pool:
                    list(pool.map(lambda k: self.trophsim(*command, "--shard", f"{k + 1}/{count}", "--out", shards[k]),
                                  range(count)))
                self.call("prlimit", f"--nofile={count}", ROOT / "trophsim", "merge", *shards, "--out", "merged.h5", "--force")
                self.assertTrue(filecmp.cmp(self.folder / "merged.h5", self.folder / f"{name}.h5", shallow=False))

    def test_input_past_a_limit_is_refused_in_a_small_heap(self):
        chain = "model: {type: food-chain, ea: 1, ma: 1}\ntime: {end: 1}\n"
        aliases = "a0: &a0 [1, 1]\n" + "".join(f"a{i + 1}: &a{i + 1} [*a{i}, *a{i}, *a{i}]\n" for i in range(25))
        (self.folder / "wide.csv").write_text(("1," * 2799 + "1\n") * 2800)
        (self.folder / "long.csv").write_text("predator,prey\n" + "".join(f"a{i},b{i}\n" for i in range(900000)))
        thousand = "{from: 1, to: 1000, points: 1000}"
        cases = [
            ("run", "#" * 17_000_000, "larger than the limit"),
            ("run", "a: " + "[" * 100_000, "nesting"),
            ("run", aliases, "aliases"),
            ("run", "a: [" + "1," * 7_000_000 + "]", "memory"),
            ("run", chain + "landscape: {type: complete, patches: 50000}", "coefficients"),
            ("run", chain.replace("ma: 1", "ma: 1, levels: 20") + "landscape: {type: ring, patches: 100000}", "populations"),
            ("validate", chain + "landscape: {type: ring, patches: 2000}", "limited to 4000"),
            ("validate", chain + "landscape: {type: ring, patches: 900}", "memory"),
            ("run", chain + f"sweep: {{seed: {thousand}, replicates: {thousand}}}", "points"),
            ("run", "model: {type: food-web, web: {file: wide.csv, rows: prey}}", "memory"),
            ("run", "model: {type: food-web, web: {file: long.csv}}", "memory"),
        ]
        for command, text, words in cases:
            with self.subTest(text[:60]):
                self.assertIn(words, self.trophsim(command, self.scenario(text), status=2, JAVA_OPTS="-Xmx256m").stderr)

    def test_thirty_thousand_populations_run_in_a_small_heap(self):
        large = sets("landscape.patches=1000", "model.web.species=30", "time={end: 0.1}", "replicates=1")
        self.trophsim("run", ROOT / "runs/food-web.yaml", *large, JAVA_OPTS="-Xmx256m")
