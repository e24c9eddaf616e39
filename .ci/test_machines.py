"""Machines with no file locks, no FMA, a read-only install, an ASCII locale, or an allowance of memory."""

import filecmp
import os
import re
import shutil
import subprocess
import tempfile
import time
from pathlib import Path

from support import CHAIN, ROOT, Case, archive, sets

# Answers as NFS does without its lock daemon, for the files whose paths contain the text of NO_LOCKS.
NO_LOCKS = r"""
#define _GNU_SOURCE
#include <errno.h>
#include <fcntl.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>
int fcntl(int file, int command, ...) {
  va_list rest;
  va_start(rest, command);
  char link[64], path[4096] = "";
  sprintf(link, "/proc/self/fd/%d", file);
  if ((command == F_SETLK || command == F_SETLKW) && readlink(link, path, 4095) > 0 && strstr(path, getenv("NO_LOCKS"))) {
    errno = ENOLCK;
    return -1;
  }
  return syscall(SYS_fcntl, file, command, va_arg(rest, long));
}
int fcntl64(int file, int command, ...) __attribute__((alias("fcntl")));
"""


class Machine(Case):
    def unpack(self, name="install"):
        self.call("unzip", "-q", archive(), "-d", name)
        (home,) = (self.folder / name).iterdir()
        return home

    def with_mounts(self, mounts, *command, **options):
        """Run a command after a script whose mounts no other process sees."""
        return self.call("unshare", "--mount", "sh", "-ec", f'{mounts}\nexec "$@"', "sh", *command, **options)


class HomeFolder(Machine):
    def setUp(self):
        super().setUp()
        for name in ("home", "temporary", "chosen"):
            (self.folder / name).mkdir()
        self.flags = f"-Duser.home={self.folder}/home -Djava.io.tmpdir={self.folder}/temporary"
        self.command = [ROOT / "trophsim", "analyze", CHAIN, "--force"]
        # The launcher prepares its cache on the first call, which is not what is tested here.
        self.trophsim("--version")

    def without_locks(self, where):
        (self.folder / "locks.c").write_text(NO_LOCKS)
        self.call("gcc", "-shared", "-fPIC", "-o", "locks.so", "locks.c")
        return {"LD_PRELOAD": str(self.folder / "locks.so"), "NO_LOCKS": where}

    def test_an_ordinary_one_keeps_openblas_for_the_next_run(self):
        self.call(*self.command, JAVA_OPTS=self.flags)
        self.assertTrue(list(self.folder.glob("home/.javacpp/**/libopenblas.so.0")))

    def test_one_without_locks_is_passed_over_and_nothing_is_left(self):
        result = self.call(*self.command, JAVA_OPTS=self.flags, **self.without_locks(f"{self.folder}/home"))
        self.assertIn("The equilibrium is stable", result.stdout)
        self.assertEqual(os.listdir(self.folder / "temporary") + os.listdir(self.folder / "home/.javacpp/cache"), [])

    def test_one_that_is_full_or_read_only_or_runs_no_code_is_passed_over(self):
        for option in ("size=4k", "size=1m", "ro", "noexec"):
            with self.subTest(option):
                result = self.with_mounts(f"mount -t tmpfs -o {option} none home", *self.command, JAVA_OPTS=self.flags)
                self.assertIn("The equilibrium is stable", result.stdout)

    def test_where_no_folder_serves_the_message_gives_a_way_out_that_works(self):
        environment = self.without_locks("/trophsim-openblas-")
        read_only = "mount -t tmpfs -o ro none home"
        message = self.with_mounts(read_only, *self.command, status=1, JAVA_OPTS=self.flags, **environment).stderr
        way_out = re.search(r"JAVA_OPTS=(\S+=)FOLDER", message)[1]
        self.with_mounts(read_only, *self.command, JAVA_OPTS=f"{self.flags} {way_out}{self.folder}/chosen", **environment)


class Processor(Machine):
    def test_without_fma_the_bits_are_the_same_and_it_says_so(self):
        for name, settings in {
            "splitting": ["noise=[{type: demographic, sigma: 0.2}, {type: environmental, sigma: 0.1}]"],
            "euler-maruyama": ["time.step=0.01"],
            "rk45": ["noise=null", "start=0.5"],
        }.items():
            with self.subTest(name):
                command = ["run", CHAIN, "--force", *sets(f"integrator={name}", "time.end=100", *settings), "--out"]
                self.assertNotIn("FMA", self.trophsim(*command, "with.h5").stderr)
                without = self.trophsim(*command, "without.h5", JAVA_OPTS="-XX:-UseFMA -Dtrophsim.kernel=vector").stderr
                self.assertIn("no fused multiply-add (FMA)", without)
                self.assertNotIn("vector kernel", without)
                self.assertTrue(filecmp.cmp(self.folder / "with.h5", self.folder / "without.h5", shallow=False))


class ReadOnlyInstall(Machine):
    @classmethod
    def setUpClass(cls):
        """A cache takes seconds to prepare, so one install does that, and each check gets a copy of its cache."""
        scratch = tempfile.TemporaryDirectory()
        cls.addClassCleanup(scratch.cleanup)
        subprocess.run(["unzip", "-q", archive(), "-d", scratch.name], check=True)
        (home,) = Path(scratch.name).iterdir()
        subprocess.run([home / "bin/trophsim", "--version"], stdout=subprocess.DEVNULL, check=True, timeout=900)
        cls.cache = home / "startup"

    def setUp(self):
        super().setUp()
        self.home = self.unpack()
        self.launcher = self.home / "bin/trophsim"
        # Should the launcher write into the root, it fails here and does no harm.
        self.mounts = ('mount --bind "$PWD" "$PWD"; cd "$PWD"; mount --bind -o ro install install; '
                       'mount -o remount,bind,ro /')
        shutil.copytree(self.cache, self.home / "startup")
        (kept_help,) = self.home.glob("startup/**/help")
        kept_help.write_text("the help of an earlier build")
        os.utime(kept_help.with_name("classes.jsa"), (0, 0))
        os.utime(self.home / "trophsim.jar", (time.time() - 60,) * 2)

    def test_a_stale_cache_gives_way_to_the_users_which_is_prepared_once(self):
        def prepared():
            result = self.with_mounts(self.mounts, self.launcher, "--help", XDG_CACHE_HOME=str(self.folder / "cache"))
            self.assertIn("Usage: trophsim", result.stdout)
            (classes,) = self.folder.glob("cache/**/classes.jsa")
            return classes.stat().st_mtime_ns

        self.assertEqual(prepared(), prepared())

    def test_with_nowhere_to_write_it_runs_and_prepares_nothing(self):
        spy = self.folder / "spy"
        spy.mkdir()
        for name in ("mkdir", "mktemp"):
            (spy / name).write_text(f'#!/bin/sh\necho "$@" >>{self.folder}/attempts\nexit 1\n')
            (spy / name).chmod(0o755)
        for home in ("", str(self.home)):
            result = self.with_mounts(self.mounts, self.launcher, "--help", XDG_CACHE_HOME="", HOME=home,
                                      PATH=f"{spy}:{os.environ['PATH']}")
            self.assertIn("Usage: trophsim", result.stdout)
            self.assertFalse((self.folder / "attempts").exists())

    def test_a_checkout_says_that_it_cannot_be_built(self):
        checkout = self.folder / "install/checkout"
        shutil.copytree(ROOT / "cli/src/main/dist", checkout / "cli/src/main/dist")
        shutil.copy(ROOT / "trophsim", checkout)
        self.assertIn("cannot be written", self.with_mounts(self.mounts, checkout / "trophsim", "--version", status=1).stderr)
        shutil.copytree(self.home, checkout / "cli/target")
        result = self.with_mounts(self.mounts, checkout / "trophsim", "--version", XDG_CACHE_HOME="", HOME="")
        self.assertIn("may be older than the sources", result.stderr)
        self.assertRegex(result.stdout, r"^trophsim \d")


class Locale(Machine):
    def setUp(self):
        super().setUp()
        (self.folder / "forêt/données").mkdir(parents=True)
        (self.folder / "forêt/données/prés.csv").write_text("from,to\nétang,湖\n", encoding="utf-8")
        (self.folder / "forêt/chaîne.yaml").write_text(
            "model: {type: food-chain, ea: 1, ma: 1}\nlandscape: {file: données/prés.csv}\ntime: {end: 1}\n", encoding="utf-8")

    def test_names_with_accents_work_in_locales_that_java_takes_for_ascii(self):
        unset = {"LC_ALL": "", "LC_CTYPE": "", "LANG": ""}
        locales = [{"LC_ALL": "C"}, {}, {"LANG": "xx_XX.UTF-8"}, {"LANG": "C.UTF-8", "LC_TIME": "xx_XX.UTF-8"}]
        for launcher in (self.unpack("outils à moi") / "bin/trophsim", ROOT / "trophsim"):
            for locale in locales:
                with self.subTest(f"{launcher.parent.name} {locale}"):
                    result = self.call("env", "--chdir=forêt", launcher, "run", "chaîne.yaml", "--force", "--out", "été/é.h5",
                                       *sets("model.species=[blé, lièvre, lynx, aigle]"), **(unset | locale))
                    for name in ("étang", "湖", "lièvre", "Wrote été/é.h5"):
                        self.assertIn(name, result.stdout)
                    (self.folder / "forêt/été/é.h5").unlink()

    def test_without_the_launcher_the_message_names_the_locale(self):
        shutil.copy(CHAIN, self.folder / "forêt/chain.yaml")
        result = self.call("env", "--chdir=forêt", "java", "-jar", ROOT / "cli/target/trophsim.jar", "run", "chain.yaml",
                           status=2, LC_ALL="C")
        self.assertIn("LC_ALL=C.UTF-8", result.stderr)


class Memory(Machine):
    def heap(self, groups="", limits=None, **environment):
        """The heap flags that a stand-in for Java gets, on a stand-in for a machine of 64 GiB with these control groups."""
        machine = self.folder / "machine"
        shutil.rmtree(machine, ignore_errors=True)
        files = {"proc/meminfo": "MemTotal: 67108864 kB", "proc/self/cgroup": groups, "cgroup/empty": "",
                 "bin/java": '#!/bin/sh\necho "$@"'} | {f"cgroup/{name}": limit for name, limit in (limits or {}).items()}
        for name, text in files.items():
            (machine / name).parent.mkdir(parents=True, exist_ok=True)
            (machine / name).write_text(f"{text}\n")
        (machine / "bin/java").chmod(0o755)
        result = self.with_mounts("mount --bind machine/cgroup /sys/fs/cgroup; mount --bind machine/proc /proc",
                                  ROOT / "cli/src/main/dist/bin/trophsim", "--version",
                                  JAVA_HOME=str(machine), TROPHSIM_HOME=str(machine), **environment)
        return re.findall(r"-Xmx\S+", result.stdout)

    def test_the_heap_follows_the_least_allowance(self):
        # Seven tenths of what is left of 4,200 MiB after 200.
        expected, limit, none = ["-Xmx2800m"], 4200 << 20, 9223372036854771712
        self.assertEqual(self.heap("0::/", {"memory.max": limit}), expected)
        self.assertEqual(self.heap("0::/job/step", {"job/memory.max": limit, "job/step/memory.max": "max"}), expected)
        self.assertEqual(self.heap("5:cpu:/\n4:memory:/job/step", {
            "memory/memory.limit_in_bytes": none, "memory/job/memory.limit_in_bytes": limit,
            "memory/job/step/memory.limit_in_bytes": 2 * limit}), expected)
        self.assertEqual(self.heap(SLURM_MEM_PER_NODE="4200"), expected)
        self.assertEqual(self.heap(SLURM_MEM_PER_CPU="1050", SLURM_CPUS_ON_NODE="4"), expected)
        self.assertEqual(self.heap(SLURM_MEM_PER_CPU="2100", SLURM_CPUS_ON_NODE="8", SLURM_CPUS_PER_TASK="2"), expected)
        self.assertEqual(self.heap("0::/", {"memory.max": limit}, SLURM_MEM_PER_NODE="9000"), expected)
        self.assertEqual(self.heap(SLURM_MEM_PER_NODE="0"), [f"-Xmx{(65536 - 200) * 7 // 10}m"])

    def test_without_an_allowance_java_decides(self):
        self.assertEqual(self.heap("0::/user", {"user/memory.max": "max"}), [])
        self.assertEqual(self.heap("0::/user", {"user/memory.max": 100 << 30}), [])
        self.assertEqual(self.heap(SLURM_MEM_PER_NODE="4G", SLURM_MEM_PER_CPU="many"), [])

    def test_the_users_own_choice_wins(self):
        self.assertEqual(self.heap(SLURM_MEM_PER_NODE="4200", JAVA_OPTS="-Xmx1g"), ["-Xmx1g"])
        for name, flag in (("JAVA_TOOL_OPTIONS", "-Xmx1g"), ("JDK_JAVA_OPTIONS", "-XX:MaxRAMPercentage=10"),
                           ("JAVA_OPTS", "-Xms4g")):
            self.assertEqual(self.heap(SLURM_MEM_PER_NODE="4200", **{name: flag}), [])

    def test_theory_that_nearly_fills_the_heap_stays_within_the_allowance(self):
        # The 1,100 populations ask for 232 MB, which is nearly the most that a heap of 315 MiB admits.
        peak = ("import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
                "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss >> 10)")
        self.trophsim("--version")
        command = [ROOT / "trophsim", "analyze", CHAIN, *sets("landscape={type: ring, patches: 275}")]
        self.assertIn("would need", self.call(*command, status=2, SLURM_MEM_PER_NODE="550").stderr)
        used = self.call("/usr/bin/python3", "-c", peak, *command, SLURM_MEM_PER_NODE="650").stdout.split()[-1]
        self.assertLess(int(used), 650)
