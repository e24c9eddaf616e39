"""The archive, a fresh clone, and the commands in the manual, as a new user meets them."""

import os
from pathlib import Path

from support import ROOT, Case, archive, blocks

JDKS = sorted({path.resolve().parents[1] for path in Path("/usr/lib/jvm").glob("*/bin/javac")})


class Install(Case):
    def validate_on_every_jdk(self, launcher, scenario):
        self.assertTrue(JDKS)
        for jdk in JDKS:
            with self.subTest(jdk.name):
                result = self.call(launcher, "validate", scenario, "--force", JAVA_HOME=str(jdk))
                self.assertIn("Verdict: agrees", result.stdout)
                remarks = [line for line in result.stderr.splitlines() if not line.startswith(("Building", "Not used"))]
                self.assertEqual(remarks, [])
                # A short job is left to the scalar kernel.
                long_run = ["--set", "time={end: 1e5, record-every: 100}"]
                self.assertIn("vector kernel",
                              self.call(launcher, "run", scenario, "--force", *long_run, JAVA_HOME=str(jdk)).stderr)

    def test_the_archive_works_in_a_path_with_spaces(self):
        self.call("unzip", "-q", archive(), "-d", "my tools")
        (home,) = (self.folder / "my tools").iterdir()
        self.validate_on_every_jdk(home / "bin/trophsim", home / "runs/two-patch-chain.yaml")
        self.assertTrue((home / "bin/trophsim.cmd").is_file())

    def test_a_clone_builds_itself_on_every_jdk(self):
        for jdk in JDKS:
            self.call("git", "clone", "-q", ROOT.as_uri(), f"clone {jdk.name}")
            clone = self.folder / f"clone {jdk.name}"
            result = self.call(clone / "trophsim", "validate", clone / "runs/two-patch-chain.yaml", "--force", JAVA_HOME=str(jdk))
            self.assertIn("Verdict: agrees", result.stdout)

    def test_the_public_classes_have_whole_javadoc(self):
        sources = [path for module in ("integrators", "simulator", "validation")
                   for path in (ROOT / module / "src/main/java").rglob("*.java") if "internal" not in path.parts]
        self.call("javadoc", "-quiet", "-Xdoclint:all", "-Werror", "-cp", ROOT / "cli/target/lib/*", "-d", "javadoc", *sources)

    def test_the_commands_in_the_manual_work_as_written(self):
        for name in ("trophsim", "runs"):
            (self.folder / name).symlink_to(ROOT / name)
        path = f"{self.folder}:{os.environ['PATH']}"
        self.call("bash", "-ec", blocks("README.md", "sh")[0])
        pages = ("tutorial", "equations", "individuals", "bioenergetic", "measures", "data-files", "reproducibility", "cluster",
                 "file-format")
        for page in pages:
            self.call("bash", "-ec", "".join(blocks(f"docs/{page}.md", "sh")), PATH=path)
        for code in blocks("docs/file-format.md", "python"):
            self.call("/usr/bin/python3", "-c", code)
        for code in blocks("docs/file-format.md", "r"):
            self.call("Rscript", "-e", code)

    def test_readers_agree_on_named_axes_and_values(self):
        self.trophsim("run", ROOT / "runs/two-patch-chain.yaml", "--out", "a.h5", "--set", "time.end=9")
        self.assertIn("biomass(replicate, time, patch, species)", self.call("ncdump", "-h", "a.h5").stdout)
        cell = ["--replicates", 3, "--from", 9, "--patches", 2, "--species", 4]
        expected = float(self.trophsim("export", "a.h5", "--out", "-", *cell).stdout.split(",")[-1])
        for command in (
            ["/usr/bin/python3", "-c",
             "import xarray; print(float(xarray.open_dataset('a.h5').biomass.sel(replicate=3, time=9, patch=2, species=4)))"],
            ["Rscript", "-e", "cat(sprintf('%.17g', rhdf5::h5read('a.h5', 'biomass')[4, 2, 10, 3]))"],
        ):
            self.assertEqual(float(self.call(*command).stdout), expected)
        self.trophsim("run", ROOT / "runs/two-patch-chain.yaml", "--out", "b.h5", "--set", "sweep.time.end=[1, 2]")
        self.assertEqual(self.call("ncdump", "-h", "b.h5").stdout.count("biomass(replicate, time, patch, species)"), 2)
        for command in ("analyze", "validate"):
            self.trophsim(command, ROOT / "runs/two-patch-chain.yaml", "--out", "c.h5", "--force")
            self.assertIn("jacobian(population, acting_population)", self.call("ncdump", "-h", "c.h5").stdout)
            self.call("/usr/bin/python3", "-c",
                      "import xarray; xarray.open_dataset('c.h5', group='theory').equilibrium.sum('patch')")

    def test_completion_offers_commands_and_options(self):
        script = self.trophsim("completion").stdout
        ask = 'COMP_WORDS=({0}); COMP_CWORD={1}; COMP_LINE="{0}"; _complete_trophsim; echo "${{COMPREPLY[@]}}"'
        questions = [ask.format("trophsim val", 1), ask.format("trophsim validate --tol", 2)]
        (self.folder / "ask").write_text("\n".join([script, *questions, ""]))
        self.assertEqual(self.call("bash", "ask").stdout.split(), ["validate", "--tolerance"])
