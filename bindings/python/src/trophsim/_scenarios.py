"""Turns a scenario and the options of a call into the fields of a request."""

from __future__ import annotations

import json
import os
from collections.abc import Iterable, Mapping
from typing import Any, Union

import numpy
import xarray

from ._errors import InputError

File = Union[str, "os.PathLike[str]"]
Changes = Mapping[str, Any]
Scenario = Union[File, Mapping[str, Any]]
Fields = list[tuple[str, str]]


def fields(scenario: Scenario, changes: Changes | None, **options: float | None) -> Fields:
    """An option that is None or False is left out."""
    if isinstance(scenario, Mapping):
        result = [("text", _text(scenario)), ("folder", os.getcwd())]
    elif isinstance(scenario, (str, os.PathLike)):
        result = [("file", os.path.abspath(scenario))]
    else:
        raise InputError(f"A scenario is a path or a dict, and this is of type {type(scenario).__name__}.")
    if changes is not None and not isinstance(changes, Mapping):
        raise InputError('The changes must be a dict, such as {"dispersal.rate": 0.1}.')
    result += [("set", f"{key}={_text(value)}") for key, value in (changes or {}).items()]
    return result + [(name, str(value)) for name, value in options.items() if value is not None and value is not False]


def _text(value: object) -> str:
    """JSON is YAML too, and keeps a name such as "a: b" from being read as anything but text."""
    return json.dumps(_plain(value), ensure_ascii=False)


def _plain(value: Any) -> Any:
    if value is None or isinstance(value, (str, bool, int, float)):
        return value
    if isinstance(value, os.PathLike):
        return os.path.abspath(value)
    if isinstance(value, Mapping):
        return {str(key): _plain(item) for key, item in value.items()}
    if hasattr(value, "__array__"):
        return _plain(_by_name_or_place(value))
    if isinstance(value, Iterable) and not isinstance(value, (set, frozenset, bytes)):
        return [_plain(item) for item in value]
    raise InputError(f"A scenario cannot hold a value of type {type(value).__name__}. Use numbers, texts, lists and dicts.")


def _by_name_or_place(array: Any) -> Any:
    """A vector with names, from pandas or xarray, goes by them. A scenario's matrices go by position, so names would be lost."""
    if isinstance(array, numpy.ma.MaskedArray) and numpy.any(array.mask):
        raise InputError("A scenario cannot hold masked values. Fill them in.")
    axes = array.indexes.values() if isinstance(array, xarray.DataArray) else getattr(array, "axes", [])
    named = [axis for axis in axes if any(isinstance(label, str) for label in axis)]
    values = numpy.asarray(array).tolist()
    if named and array.ndim > 1:
        raise InputError("A table goes by position, so its names would be ignored. Put it in the order of the scenario and pass "
                         'its .values; or for rows of named values, such as events, pass .to_dict("records").')
    return dict(zip(named[0], values)) if named else values
