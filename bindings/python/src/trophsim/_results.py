"""Builds an xarray Dataset from the program's replies."""

from __future__ import annotations

import base64
import os
import shutil
import sys
import tempfile
import weakref
from typing import Any

import numpy as np
import xarray
from numpy.typing import NDArray
from xarray.backends import BackendArray, BackendEntrypoint
from xarray.core import indexing

from ._program import Reply, session
from ._scenarios import Fields, File


class Source:
    """The file behind a result. A temporary one is removed, with its folder, when no array needs it any more."""

    def __init__(self, path: str | None) -> None:
        self.stamp = ""
        self.temporary = path is None
        if path is None:
            session().folder.mkdir(mode=0o700, exist_ok=True)
            folder = tempfile.mkdtemp(dir=session().folder)
            path = os.path.join(folder, "result.h5")
            weakref.finalize(self, _remove, folder, os.getpid())
        self.path = path


def _remove(folder: str, owner: int) -> None:
    if owner == os.getpid():
        shutil.rmtree(folder, ignore_errors=True)


def _numbers(reply: Reply) -> NDArray[np.float64]:
    return np.frombuffer(bytearray(base64.b64decode(reply["numbers"])), dtype="<f8")


class LazyArray(BackendArray):
    """A large array, of which the program reads just the part that is asked for."""

    def __init__(self, source: Source, name: str, shape: tuple[int, ...]) -> None:
        self.source, self.name, self.shape = source, name, shape
        self.dtype = np.dtype(np.float64)

    def __getitem__(self, key: indexing.ExplicitIndexer) -> Any:
        # Older versions of xarray's adapter shift slices with a negative step, so it gets only what cannot be read directly.
        if not isinstance(key, indexing.VectorizedIndexer):
            return self._read(key.tuple)
        return indexing.explicit_indexing_adapter(key, self.shape, indexing.IndexingSupport.OUTER, self._read)

    def _read(self, key: tuple[Any, ...]) -> NDArray[np.float64]:
        places = [np.arange(size)[part] for size, part in zip(self.shape, key)]
        values = np.empty([length for chosen in places for length in chosen.shape])
        flat, filled = values.reshape(-1), 0

        def fill(reply: Reply) -> None:
            nonlocal filled
            part = _numbers(reply)
            flat[filled:filled + part.size] = part
            filled += part.size

        if values.size:
            fields = [("path", self.source.path), ("stamp", self.source.stamp), ("name", self.name)]
            session().call("read", fields + [("places", _listed(*pair)) for pair in zip(places, self.shape)], fill)
        return values

    def __deepcopy__(self, memo: dict[int, object]) -> LazyArray:
        return self

    def __reduce__(self) -> tuple[Any, ...]:
        """Another process cannot count on a temporary file, so it gets the numbers themselves."""
        if self.source.temporary:
            return indexing.NumpyIndexingAdapter, (self._read((slice(None),) * len(self.shape)),)
        return LazyArray, (self.source, self.name, self.shape)


def _listed(places: NDArray[np.int64], size: int) -> str:
    whole = places.size == size and np.array_equal(places.ravel(), np.arange(size))
    return "" if whole else ",".join(map(str, places.ravel().tolist()))


class _Built(BackendEntrypoint):
    """Passes a Dataset through xarray.open_dataset, which is what lets lazy arrays be cached and assigned to."""

    def open_dataset(self, filename_or_obj: Any, drop_variables: Any = None, **built: Any) -> xarray.Dataset:
        dataset: xarray.Dataset = built["dataset"]
        return dataset


def _dataset(action: str, fields: Fields, source: Source) -> xarray.Dataset:
    variables: dict[str, tuple[list[str], Any]] = {}
    coordinates: dict[str, NDArray[Any]] = {}
    attributes: dict[str, object] = {}
    lazy: list[str] = []

    def listen(reply: Reply) -> None:
        kind, name = reply["kind"], reply.get("name", "")
        values = np.array(reply["texts"], dtype=object) if "texts" in reply else _numbers(reply) if "numbers" in reply else None
        if kind == "stamp":
            source.stamp = reply["text"]
        elif kind == "attribute":
            attributes[name] = int(reply["text"]) if name == "seed" else reply["text"]
        elif kind == "coordinate" and values is not None:
            coordinates[name] = values.astype(int) if name == "replicate" else values
        elif values is not None:
            variables[name] = (reply["dimensions"], values.reshape(reply["shape"]))
        else:
            lazy.append(name)
            array = LazyArray(source, name, tuple(reply["shape"]))
            variables[name] = (reply["dimensions"], indexing.LazilyIndexedArray(array))  # type: ignore[no-untyped-call]

    session().call(action, fields, listen)
    dataset = xarray.Dataset(variables, coordinates, attributes)
    return xarray.open_dataset(source.path, engine=_Built, backend_kwargs={"dataset": dataset}) if lazy else dataset


def compute(action: str, fields: Fields, out: File | None) -> xarray.Dataset:
    source = Source(None if out is None else os.path.abspath(out))
    can_redraw = "ipykernel" in sys.modules or (sys.stderr is not None and sys.stderr.isatty())
    return _dataset(action, [*fields, ("out", source.path), *([("live", "")] if can_redraw else [])], source)


def read(path: str) -> xarray.Dataset:
    return _dataset("open", [("path", path)], Source(path))
