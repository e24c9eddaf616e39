"""Marks a wheel that carries the program as one for this platform, since the program holds OpenBLAS."""

import re
import sysconfig
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class PlatformTag(BuildHookInterface):  # type: ignore[type-arg]  # Its parameters differ between versions of hatchling.
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if (Path(self.root) / "src/trophsim/program").is_dir():
            build_data["tag"] = "py3-none-" + re.sub(r"\W", "_", sysconfig.get_platform())
            build_data["pure_python"] = False
