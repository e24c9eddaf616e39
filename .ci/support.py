"""What the end-to-end checks share: the real launcher, and a scratch folder."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
CHAIN = ROOT / "runs/two-patch-chain.yaml"
SPARK_JAR = ROOT / "spark/target/trophsim-spark.jar"
DATA = Path(os.environ.get("TROPHSIM_DATA", "no-data")).resolve()


def archive():
    (path,) = (ROOT / "cli/target").glob("trophsim-*.zip")
    return path


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (ROOT / page).read_text(), re.S)


def sets(*assignments):
    return [word for assignment in assignments for word in ("--set", assignment)]


class Case(unittest.TestCase):
    def setUp(self):
        scratch = tempfile.TemporaryDirectory()
        self.addCleanup(scratch.cleanup)
        self.folder = Path(scratch.name)

    def call(self, *command, status=0, **environment):
        """Run a command in the scratch folder and check its exit status."""
        result = subprocess.run(
            [str(word) for word in command], cwd=self.folder, env=os.environ | environment,
            capture_output=True, text=True, timeout=900,
        )
        self.assertEqual(result.returncode, status, result.stdout[-3000:] + result.stderr[-3000:])
        return result

    def trophsim(self, *arguments, **options):
        return self.call(ROOT / "trophsim", *arguments, **options)

    def scenario(self, text):
        path = self.folder / "scenario.yaml"
        path.write_text(text)
        return path
