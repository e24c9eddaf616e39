"""The product's files in the hands of h5repack, ncdump and xarray, and the product's commands on what h5repack makes."""

import filecmp
import sys

import h5py
import numpy as np

from support import CHAIN, ROOT, Case, sets

SHORT = sets("time.end=200", "replicates=5")
SWEEP = sets("sweep.model.mortality=[0, 0.01, 0.4]")
COMPRESS = ["-m", 1, "-f", "SHUF", "-f", "GZIP=4"]


class Repacked(Case):
    def repack(self, name, *options):
        """Repack a file into the folder `packed`, under the same name."""
        (self.folder / "packed").mkdir(exist_ok=True)
        (self.folder / "packed" / name).unlink(missing_ok=True)
        self.call("h5repack", *options, name, f"packed/{name}")
        return f"packed/{name}"

    def shown(self, path, *choice):
        self.trophsim("report", path, "--out", "page.html", "--force", *choice)
        return self.trophsim("export", path, "--out", "-", *choice).stdout, (self.folder / "page.html").read_text()

    def test_a_run_is_read_in_every_layout(self):
        self.trophsim("run", CHAIN, *SHORT, "--out", "run.h5")
        expected = self.shown("run.h5")
        layouts = [
            (["-f", "GZIP=4"], lambda data: data.compression == "gzip"),
            (COMPRESS, lambda data: data.shuffle),
            (["-L", "-f", "FLET", *COMPRESS], lambda data: data.fletcher32),
            (["-l", "biomass:CHUNK=2x7x1x3", "-f", "biomass:GZIP=1"], lambda data: data.chunks == (2, 7, 1, 3)),
            (["-m", 1, "-l", "COMPA"], lambda data: data.id.get_create_plist().get_layout() == h5py.h5d.COMPACT),
        ]
        for options, applied in layouts:
            with self.subTest(options):
                packed = self.repack("run.h5", *options)
                with h5py.File(self.folder / packed) as file:
                    self.assertTrue(applied(file["biomass"]))
                self.assertEqual(self.shown(packed), expected)
                self.assertIn("already complete", self.trophsim("run", CHAIN, *SHORT, "--out", packed, "--resume").stderr)

    def test_every_kind_of_result_is_read_compressed(self):
        self.trophsim("validate", CHAIN, "--out", "theory.h5")
        self.trophsim("run", CHAIN, *SHORT, *SWEEP, "--out", "sweep.h5")
        self.trophsim("study", "cascades", "--webs", 20, "--out", ".")
        for name, *choice in (["theory.h5"], ["sweep.h5"], ["sweep.h5", "--point", 2], ["study.h5"]):
            with self.subTest(name):
                self.assertEqual(self.shown(self.repack(name, *COMPRESS), *choice), self.shown(name, *choice))

    def test_compressed_shards_merge_into_the_file_of_one_process(self):
        for command in (["run", CHAIN, *SHORT], ["run", CHAIN, *SHORT, *SWEEP], ["validate", CHAIN]):
            with self.subTest(command):
                self.trophsim(*command, "--out", "whole.h5", "--force")
                for index in (1, 2):
                    self.trophsim(*command, "--shard", f"{index}/2", "--out", f"{index}.h5", "--force")
                shards = [self.repack(f"{index}.h5", *COMPRESS) for index in (1, 2)]
                self.trophsim("merge", *shards, "--out", "merged.h5", "--force")
                self.assertTrue(filecmp.cmp(self.folder / "merged.h5", self.folder / "whole.h5", shallow=False))

    def test_files_of_the_first_release_are_read_after_repacking(self):
        """h5repack cannot give their datasets a filter, but it can copy them."""
        for old in sorted((ROOT / "cli/src/test/resources/format-1").glob("*.h5")):
            with self.subTest(old.name):
                (self.folder / old.name).write_bytes(old.read_bytes())
                self.assertEqual(self.shown(self.repack(old.name)), self.shown(old.name))

    def test_a_filter_that_cannot_be_read_is_named(self):
        self.trophsim("run", CHAIN, *SHORT, "--out", "run.h5")
        error = self.trophsim("export", self.repack("run.h5", "-f", "biomass:SZIP=8,NN"), status=2).stderr
        self.assertRegex(error, "(?s)/biomass .*szip.*h5repack -f NONE")
        self.assertFalse((self.folder / "run.csv").exists())

    def test_a_compressed_run_larger_than_the_heap_is_read(self):
        self.trophsim("run", CHAIN, *sets("time={end: 50, step: 0.001, record-every: 0.001}"), "--out", "run.h5")
        packed = self.repack("run.h5", "-l", "biomass:CHUNK=1x10000x2x4", "-f", "biomass:GZIP=1")
        text = self.trophsim("export", packed, "--from", 50, "--out", "-", JAVA_OPTS="-Xmx64m").stdout
        self.trophsim("export", packed, "--species", 1, "--patches", 1, JAVA_OPTS="-Xmx64m")
        with h5py.File(self.folder / "run.h5") as file:
            self.assertGreater(file["biomass"].nbytes, 100e6)
            last = file["biomass"][:, -1].ravel()
        np.testing.assert_array_equal([float(line.split(",")[-1]) for line in text.splitlines()[1:]], last)


class Netcdf(Case):
    def xarray(self, path, group, expression):
        """Evaluate an expression of a group `data`, in a process of its own, since the library's faults are crashes."""
        load = f"import xarray; data = xarray.load_dataset({path!r}, engine='netcdf4', group={group!r})"
        return self.call(sys.executable, "-c", f"{load}; print({expression})", PYTHONUTF8="1").stdout.strip()

    def test_lists_of_text_are_read(self):
        names = ["Lepus", "Lynx à queue courte " + "x" * 5000]
        scenario = self.scenario(
            f"model: {{type: lotka-volterra, species: [{', '.join(names)}], growth: [1, 1], interactions: [[-1, 0], [0, -1]]}}\n"
            "landscape: {type: ring, patches: 300}\ntime: {end: 1}\nsweep: {time.end: [1, -1]}\n"
        )
        self.trophsim("run", scenario, "--out", "sweep.h5")
        self.assertIn('"patch 300"', self.call("ncdump", "sweep.h5").stdout)
        self.assertEqual(self.xarray("sweep.h5", "points/1/labels", "data.species.values.tolist()"), str(names))
        self.assertEqual(self.xarray("sweep.h5", "sweep", "data.status.values.tolist()"), str(["done"] * 600 + ["failed"]))
        with h5py.File(self.folder / "sweep.h5") as file:
            self.assertEqual(list(file["points/1/labels/species"].asstr()), names)
            self.assertEqual(file["sweep/reason"].asstr()[0], "")

    def test_the_table_of_five_thousand_points_opens_in_little_memory(self):
        grid = sets("sweep.model.ma={from: 1, to: 2, points: 5000}", "time={end: 1}", "replicates=1", "noise=null")
        result = self.trophsim("run", CHAIN, *grid, "--out", "sweep.h5")
        self.assertRegex(" ".join(result.stdout.split()), "xarray.*sweep.table.h5")
        # The peak that getrusage gives is inherited from the parent, so it would be that of the checks that ran before.
        peak = "open('/proc/self/status').read().split('VmHWM:')[1].split()[0]"
        facts = f"data['mean'].size, data.point.values[-1], {peak}"
        rows, last, kilobytes = map(float, self.xarray("sweep.table.h5", "sweep", facts).split())
        self.assertEqual((rows, last), (40000, 5000))
        self.assertLess(kilobytes, 500_000)
        with h5py.File(self.folder / "sweep.h5") as sweep, h5py.File(self.folder / "sweep.table.h5") as table:
            np.testing.assert_array_equal(table["sweep/mean"][-8:], sweep["points/5000/summary/mean"][:].ravel())
        self.call("h5copy", "-i", "sweep.h5", "-s", "points/5000", "-o", "point.h5", "-d", "point")
        self.assertEqual(self.xarray("point.h5", "point", "data.biomass.dims"), "('replicate', 'time', 'patch', 'species')")
