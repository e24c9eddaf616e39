"""Spark with real executor processes, and a one-node Slurm, both on loopback."""

import filecmp
import os
import signal
import subprocess
import tempfile
import time
from pathlib import Path

from support import CHAIN, ROOT, Case, sets

JAR = ROOT / "spark/target/trophsim-spark.jar"
SWEEP = sets("sweep={model.ma: [0.5, 1, 2], model.mortality: [0, 0.4]}", "time.end=50")


class ClusterCase(Case):
    def assert_same(self, *names):
        for name in names:
            self.assertTrue(filecmp.cmp(self.folder / "local" / name, self.folder / "cluster" / name, shallow=False), name)


class Spark(ClusterCase):
    @classmethod
    def setUpClass(cls):
        home = tempfile.TemporaryDirectory()
        cls.addClassCleanup(home.cleanup)
        cls.home = Path(home.name)
        subprocess.run(["mvn", "-B", "-q", "-f", ROOT / ".ci/spark-pom.xml", f"-DoutputDirectory={cls.home}/jars",
                        "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies"], check=True)
        (cls.home / "RELEASE").touch()

    def submit(self, *arguments, tasks, conf=()):
        """What spark-submit does: Spark's launcher builds the JVM's command line, and that is run."""
        settings = [f"spark.trophsim.tasks={tasks}", "spark.ui.enabled=false", "spark.driver.host=127.0.0.1",
                    "spark.driver.bindAddress=127.0.0.1", "spark.driver.maxResultSize=1m", *conf]
        environment = os.environ | {"SPARK_HOME": str(self.home), "SPARK_LOCAL_IP": "127.0.0.1",
                                    "SPARK_LOCAL_HOSTNAME": "127.0.0.1", "SPARK_SCALA_VERSION": "2.13"}
        launcher = ["java", "-cp", f"{self.home}/jars/*", "org.apache.spark.launcher.Main", "org.apache.spark.deploy.SparkSubmit",
                    "--master", "local-cluster[2,1,1024]", *(word for setting in settings for word in ("--conf", setting)), JAR]
        command = subprocess.check_output([*launcher, *map(str, arguments)], env=environment).split(b"\0\n")[-1].split(b"\0")[:-1]
        with open(self.folder / "spark.log", "w") as log:
            process = subprocess.Popen(command, cwd=self.folder, env=environment, stdout=log, stderr=log, start_new_session=True)
        self.addCleanup(process.kill)
        return process

    def finish(self, process, status=0):
        process.wait(600)
        log = (self.folder / "spark.log").read_text()
        self.assertEqual(process.returncode, status, log[-5000:])
        return log

    def test_an_ensemble_survives_a_killed_executor(self):
        command = ["run", CHAIN, *sets("replicates=64", "time={end: 30000, step: 0.001, record-every: 3}")]
        self.trophsim(*command, "--out", "local/a.h5")
        process = self.submit(*command, "--out", "cluster/a.h5", tasks=8)
        while len(list(self.folder.glob("cluster/*.shards/part*"))) < 2:
            self.assertIsNone(process.poll(), (self.folder / "spark.log").read_text()[-5000:])
            time.sleep(0.05)
        # A part appears just as its executor changes tasks, and the kill is meant to fall within one.
        time.sleep(1)
        executors = self.call("pgrep", "--session", process.pid, "--full", "CoarseGrainedExecutorBackend").stdout.split()
        self.assertEqual(len(executors), 2)
        os.kill(int(executors[0]), signal.SIGKILL)
        log = self.finish(process)
        self.assertIn("Lost executor", log)
        self.assertRegex(log, r"Starting task \d+\.1 ")
        self.assertIn("Executors used the vector kernel", log)
        self.assert_same("a.h5")
        self.assertEqual(os.listdir(self.folder / "cluster"), ["a.h5"])

    def test_a_sweep_with_a_data_file_through_another_file_system_and_speculation(self):
        (self.folder / "links.csv").write_text("from,to\na,b\nb,c\n")
        command = ["run", self.scenario(CHAIN.read_text()).name, *SWEEP, *sets("landscape={file: links.csv}")]
        self.trophsim(*command, "--out", "local/a.h5")
        (self.folder / "store").mkdir()
        conf = [f"spark.hadoop.fs.viewfs.mounttable.store.link./data=file://{self.folder}/store", "spark.trophsim.staging=viewfs://store/data",
                "spark.speculation=true", "spark.speculation.quantile=0", "spark.speculation.multiplier=0", "spark.speculation.minTaskRuntime=0"]
        self.finish(self.submit(*command, "--out", "cluster/a.h5", tasks=3, conf=conf))
        self.assert_same("a.h5", "a.csv")

    def test_a_study(self):
        command = ["study", "body-size", "--webs", 8, "--permutations", 1]
        self.trophsim(*command, "--out", "local")
        self.finish(self.submit(*command, "--out", "cluster", tasks=4))
        self.assert_same(*os.listdir(self.folder / "local"))

    def test_bad_input_is_refused_before_spark_starts(self):
        log = self.finish(self.submit("run", CHAIN, *sets("model.maa=1"), tasks=2), status=2)
        self.assertIn("unknown key 'maa'", log)
        self.assertNotIn("SparkContext", log)


class Slurm(ClusterCase):
    def test_job_arrays_and_their_merges(self):
        self.call("unshare", "--net", "--uts", "bash", ROOT / ".ci/with-slurm", "bash", "-ec", """
            "$0" 3 'cluster/a b.h5' -- run "$1" --set time.end=50
            "$0" 2 cluster/sweep.h5 -- run "$@"
            "$0" 2 cluster/study -- study cascades --webs 20
        """, ROOT / "cli/src/main/dist/bin/trophsim-slurm", CHAIN, *SWEEP, TROPHSIM=str(ROOT / "trophsim"))
        self.trophsim("run", CHAIN, *sets("time.end=50"), "--out", "local/a b.h5")
        self.trophsim("run", CHAIN, *SWEEP, "--out", "local/sweep.h5")
        self.trophsim("study", "cascades", "--webs", 20, "--out", "local/study")
        self.assert_same("a b.h5", "sweep.h5", "sweep.csv", "study/study.h5", "study/summary.csv")
