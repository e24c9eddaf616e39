"""Results against closed forms, with names on their axes."""

import gc
import json
import pickle

import numpy as np
import pytest
import xarray

import trophsim
from trophsim._program import session

WEAK_NOISE = {"noise": [{"type": "environmental", "sigma": 0.01}]}


def curve(time, r=1, capacity=1):
    return capacity / (1 + (capacity / 0.1 - 1) * np.exp(-r * time))


def test_a_run_follows_the_logistic_curve(logistic):
    run = trophsim.run(logistic, {"parameters.r": np.float32(2)})
    assert run.biomass.dims == ("replicate", "time", "patch", "species")
    np.testing.assert_allclose(run.biomass.sel(species="hare", patch="patch 1", replicate=1), curve(np.arange(5), 2), rtol=1e-6)
    assert (run.attrs["method"], run.attrs["seed"]) == ("rk45", 1)


def test_theory_and_its_validation(logistic):
    theory = trophsim.analyze(logistic, WEAK_NOISE)
    assert theory.covariance.sel(population="hare", acting_population="hare") == pytest.approx(5e-5)
    np.testing.assert_allclose(theory.spectrum.sel(population="hare"), 1e-4 / (1 + theory.frequency**2))
    checked = trophsim.validate(logistic, WEAK_NOISE, tolerance=0.2, check="spectrum")
    assert checked.attrs["verdict"] == "agrees"
    assert checked.checks_verdict.sel(check="spectrum") == "agrees"
    assert checked.observed_covariance.item() == pytest.approx(5e-5, rel=0.2)


def test_a_matrix_keeps_its_orientation():
    model = {"type": "lotka-volterra", "species": ["a", "b"], "growth": [1, 1], "interactions": np.array([[-1, -0.5], [0, -1]])}
    theory = trophsim.analyze({"model": model})
    assert theory.jacobian.sel(population="a", acting_population="b") == pytest.approx(-0.25)
    assert theory.jacobian.sel(population="b", acting_population="a") == 0


def test_swept_keys_become_dimensions_and_a_failed_point_is_nan(logistic, tmp_path):
    logistic["sweep"] = {"parameters.r": [1, 3], "landscape.patches": [2, 0, 1]}
    with pytest.warns(trophsim.TrophsimWarning, match="2 of 6 points failed"):
        trophsim.run(logistic, out=tmp_path / "sweep.h5")
    with pytest.warns(trophsim.TrophsimWarning, match="landscape.patches"):
        sweep = trophsim.open(tmp_path / "sweep.h5")
    last = sweep.biomass.sel({"time": 4, "species": "hare", "replicate": 1, "parameters.r": 3})
    end = curve(4, 3)
    np.testing.assert_allclose(last, [[end, end], [np.nan, np.nan], [end, np.nan]], rtol=1e-6)
    assert [bool(reason) for reason in sweep.failure.values[0]] == [False, True, False]


def test_points_with_other_times_and_frequencies_keep_their_own(logistic):
    sweep = trophsim.run(logistic, {"sweep": {"time": [{"end": 2, "record-every": 1}, {"end": 3, "record-every": 1.5}]}})
    assert sweep.time.values.tolist() == [0, 1, 1.5, 2, 3]
    second = sweep.biomass.isel(swept_time=1).squeeze()
    np.testing.assert_allclose(second, curve(np.array([0, np.nan, 1.5, np.nan, 3])), rtol=1e-6)
    theory = trophsim.analyze(logistic, WEAK_NOISE | {"sweep": {"parameters.r": [1, 50]}}).sel({"parameters.r": 50})
    np.testing.assert_allclose(theory.spectrum.squeeze(), 1e-4 / (2500 + theory.frequency**2))


@pytest.fixture
def large(logistic):
    return logistic | {"parameters": {"r": 1, "K": {"by-patch": [1, 2, 3]}}, "landscape": {"patches": 3},
                       "time": {"end": 4, "record-every": 1e-4}}


def test_a_large_array_is_read_in_parts_and_its_file_lasts_as_long_as_it_does(large):
    biomass = trophsim.run(large).biomass.squeeze()
    assert "120003 values" in repr(biomass)
    part = biomass.isel(time=slice(None, None, -7), patch=[2, 0])
    np.testing.assert_allclose(part, curve(part.time.values[:, None], capacity=np.array([3, 1])), rtol=1e-6)
    assert biomass.isel(time=[]).values.shape == (0, 3)
    assert len(list(session().folder.glob("*/result.h5"))) == 1
    copy = pickle.dumps(biomass)
    del biomass, part
    gc.collect()
    assert not list(session().folder.glob("*/result.h5"))
    assert pickle.loads(copy)[-1, 1] == pytest.approx(curve(4, capacity=2))


def test_a_stale_file_is_never_read(large, tmp_path):
    first = trophsim.run(large, out=tmp_path / "a.h5")
    with pytest.raises(trophsim.InputError, match="exists"):
        trophsim.run(large, {"start": 0.5}, out=tmp_path / "a.h5")
    assert trophsim.run(large, {"start": 0.5}, out=tmp_path / "a.h5", force=True).biomass[0, 0, 0, 0] == 0.5
    with pytest.raises(trophsim.InputError, match="has been replaced"):
        first.biomass.load()


def test_names_and_paths_stay_text(tmp_path, monkeypatch):
    names = ['lynx: "$(x)", [50%09] #1', "lièvre 🐇\\n"]
    folder = tmp_path / "a b;\t%0A $HOME é"
    folder.mkdir()
    (folder / "r.csv").write_text("2\n3\n")
    model = {"type": "lotka-volterra", "species": names, "growth": {"file": "r.csv"}, "interactions": [[-1, 0], [0, -1]]}
    (folder / "-s.yaml").write_text(json.dumps({"model": model}))
    monkeypatch.chdir(folder)
    for scenario in ({"model": model}, "-s.yaml"):
        theory = trophsim.analyze(scenario, out="--force.h5", force=True)
        assert theory.equilibrium.sel(species=names).values.tolist() == [[2, 3]]
    assert (folder / "--force.h5").is_file()


def test_errors_and_warnings_are_pythons_own(logistic):
    with pytest.raises(ValueError, match="time.ned"):
        trophsim.run(logistic, {"time.ned": 1})
    with pytest.raises(trophsim.InputError, match="of type set"):
        trophsim.run(logistic, {"start": {1, 2}})
    with pytest.raises(trophsim.SimulationError, match="hare"):
        trophsim.run(logistic, {"start": 1, "parameters": None, "model.equations": "hare' = hare^2"})
    with pytest.warns(trophsim.TrophsimWarning, match="unused is never used") as caught:
        trophsim.run(logistic, {"parameters.unused": 1})
    assert caught[0].filename == __file__


def test_labelled_input_goes_by_its_names_or_is_refused():
    model = {"type": "lotka-volterra", "species": ["x", "y"], "growth": 1, "interactions": -np.eye(2)}
    scenario = {"model": model, "time": {"end": 1}}
    start = xarray.DataArray([1, 2], coords={"species": ["y", "x"]})
    for named in (start, start.to_series()):
        assert trophsim.run(scenario, {"start": named}).biomass[0, 0, 0].values.tolist() == [2, 1]
    for unusable in (start.expand_dims("patch"), start.to_dataframe("start"), np.ma.masked_equal([1, 2], 1)):
        with pytest.raises(trophsim.InputError, match="by position|masked"):
            trophsim.run(scenario, {"start": unusable})


def test_points_that_differ_lose_nothing(logistic):
    recorded = trophsim.run(logistic, {"landscape.patches": 2, "sweep": {"record": ["all", {"patches": [2]}]}})
    np.testing.assert_allclose(recorded.biomass_by_recorded_species[1].squeeze(), curve(np.arange(5)), rtol=1e-6)
    spaced = trophsim.run(logistic, {"time.end": 0.6, "sweep": {"time.record-every": [0.1, 0.3]}})
    np.testing.assert_allclose(spaced.biomass.sel(time=0.3).squeeze(), [curve(0.3)] * 2, rtol=1e-6)
    chain = {"model": {"type": "food-chain", "ea": 1, "ma": 1}, "landscape": {"patches": 2}, "sweep": {"model.levels": [2, 3]}}
    assert trophsim.analyze(chain).pulse_population[:, 2].values.tolist() == ["level 1 in patch 2", "level 3 in patch 1"]


def test_a_bifurcation_diagram_comes_along():
    model = {"type": "equations", "equations": "x' = x * (1 - x) - x * y\ny' = y * (x - m)"}
    sweep = trophsim.analyze({"parameters": {"m": 1}, "model": model, "start": 0.5, "sweep": {"parameters.m": [0.6, 0.8, 1.3]}})
    assert sweep.bifurcations_value.item() == pytest.approx(1)
    assert set(sweep.branches_stability.values) >= {"stable", "unstable"}
