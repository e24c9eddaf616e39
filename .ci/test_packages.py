"""The Python and R packages: built here, installed elsewhere, and tested there with only Java beside them."""

import os
import shutil
import sys

from support import ROOT, Case, archive, blocks

BUILT = ROOT / "bindings/target"
VERSION = archive().name.split("-")[1]


class Packages(Case):
    def setUp(self):
        super().setUp()
        self.assertNotIn("TROPHSIM", os.environ, "the packages must use the program that they carry")
        shutil.copytree(ROOT / "runs", self.folder / "runs")

    def test_the_wheel(self):
        self.call(ROOT / "bindings/build", "python", PYTHON=sys.executable)
        (wheel,) = BUILT.glob(f"trophsim-{VERSION}-py3-none-linux_*.whl")
        self.call(sys.executable, "-m", "venv", "--system-site-packages", "--without-pip", "my env")
        python = self.folder / "my env/bin/python"
        self.call(python, "-m", "pip", "install", "--no-index", "--no-deps", wheel)
        self.assertEqual(self.call(python, "-m", "trophsim", "--version").stdout, f"trophsim {VERSION}\n")
        shutil.copytree(ROOT / "bindings/python/tests", self.folder / "tests")
        print(self.call(python, "-m", "pytest", "-q", "-s", "tests").stdout)
        self.assertIn("agrees", self.call(python, "-c", "".join(blocks("docs/python-and-r.md", "python"))).stdout)

    def test_the_source_package_for_r(self):
        self.call(ROOT / "bindings/build", "r")
        # With an empty repository the check does not look for one on the network.
        (self.folder / "repository/src/contrib").mkdir(parents=True)
        (self.folder / "repository/src/contrib/PACKAGES").touch()
        (self.folder / "offline.R").write_text(f"options(repos = c(CRAN = '{(self.folder / 'repository').as_uri()}'))\n")
        # The check installs the package, compares its help with its code, and runs its examples and tests.
        report = self.call("R", "CMD", "check", "--no-manual", BUILT / f"trophsim_{VERSION}.tar.gz",
                           R_PROFILE_USER=str(self.folder / "offline.R"), LC_ALL="C.UTF-8").stdout
        self.assertNotIn("WARNING", report, report)
        # The linter sees the functions of other files only in an installed package.
        lint = "found <- lintr::lint_package(commandArgs(TRUE)); print(found); quit(status = length(found) > 0)"
        self.call("Rscript", "-e", lint, ROOT / "bindings/r", R_LIBS=str(self.folder / "trophsim.Rcheck"))
        (self.folder / "page.R").write_text("".join(blocks("docs/python-and-r.md", "r")))
        self.assertIn("agrees", self.call("Rscript", "page.R", R_LIBS=str(self.folder / "trophsim.Rcheck")).stdout)
