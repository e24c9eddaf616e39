"""Simulate food webs on networks of habitat patches, under noise, and test linear theory against them.

Every number comes from the trophsim program, which is started at the first call and ends with Python. It needs Java 17 or later.
A scenario is the path of a YAML file, or a dict with the same keys. Results are xarray Datasets.
"""

from __future__ import annotations

import os
from collections.abc import Iterable

import xarray

from . import _results, _scenarios
from ._errors import InputError, SimulationError, TrophsimError, TrophsimWarning
from ._scenarios import Changes, File, Scenario

__all__ = ["InputError", "SimulationError", "TrophsimError", "TrophsimWarning", "analyze", "open", "run", "validate"]


def run(scenario: Scenario, changes: Changes | None = None, *, out: File | None = None, force: bool = False,
        resume: bool = False, threads: int | None = None) -> xarray.Dataset:
    """Simulate a scenario. The result has `biomass` by replicate, time, patch and species, and its summaries.

    Args:
        scenario: A YAML file, or a dict. Data files are relative to the YAML file, or else to the working directory.
        changes: New values by their key paths, such as {"dispersal.rate": 0.1}. None removes a key.
        out: Where to keep the HDF5 file. Without it the file is temporary, and lasts as long as the result needs it.
        force: Whether `out` may be replaced.
        resume: Whether to finish the work that an interrupted call left at `out`.
        threads: By default, all cores. The numbers do not depend on it.

    Raises:
        InputError: The scenario or an argument is wrong.
        SimulationError: The work failed. If only some replicates or points did, there is a TrophsimWarning instead.
    """
    return _results.compute("run", _scenarios.fields(scenario, changes, force=force, resume=resume, threads=threads), out)


def analyze(scenario: Scenario, changes: Changes | None = None, *, out: File | None = None, force: bool = False,
            resume: bool = False, threads: int | None = None) -> xarray.Dataset:
    """Compute the theory, such as `equilibrium`, `jacobian` and `covariance`. The arguments are those of `run`.

    What does not hold is left out. The attributes `state`, `obstacle` and `left_out` say why.
    """
    return _results.compute("analyze", _scenarios.fields(scenario, changes, force=force, resume=resume, threads=threads), out)


def validate(scenario: Scenario, changes: Changes | None = None, *, tolerance: float | None = None,
             max_steps: float | None = None, check: str | Iterable[str] = (), out: File | None = None, force: bool = False,
             resume: bool = False, threads: int | None = None) -> xarray.Dataset:
    """Set a simulation against the theory. The attribute `verdict` is agrees, disagrees or inconclusive, and none is an error.

    Args:
        tolerance: The error that still counts as agreement. By default it is 0.05.
        max_steps: The budget of one simulation. By default it is about a minute of one core.
        check: Checks to add to the usual three. The only one is "spectrum".

    The other arguments are those of `run`.
    """
    fields = _scenarios.fields(
        scenario, changes, force=force, resume=resume, threads=threads, tolerance=tolerance, max_steps=max_steps)
    checks = [check] if isinstance(check, str) else check
    return _results.compute("validate", [*fields, *(("check", name) for name in checks)], out)


def open(path: File) -> xarray.Dataset:
    """Read a file that trophsim wrote. The swept keys of a sweep become dimensions, and large arrays are read lazily."""
    return _results.read(os.path.abspath(path))
