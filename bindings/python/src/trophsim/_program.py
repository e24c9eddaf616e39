"""The trophsim program, kept alive as a child process and spoken to over its standard input and output."""

from __future__ import annotations

import atexit
import contextlib
import json
import os
import shutil
import signal
import subprocess
import sys
import tempfile
import threading
import warnings
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from ._errors import InputError, SimulationError, TrophsimError, TrophsimWarning

Reply = dict[str, Any]

PROTOCOL = "1"
ESCAPES = str.maketrans({"%": "%25", "\t": "%09", "\n": "%0A", "\r": "%0D"})
ENDINGS = {"done": None, "input error": InputError, "error": SimulationError}


def launcher() -> list[str]:
    """The command that starts the program that TROPHSIM names, or else the one that the package carries."""
    named = os.environ.get("TROPHSIM")
    if named:
        return [named]
    carried = Path(__file__).parent / "program/bin"
    if not carried.is_dir():
        raise TrophsimError("This package does not carry the trophsim program. Set TROPHSIM to the path of its launcher.")
    return [str(carried / "trophsim.cmd")] if os.name == "nt" else ["/bin/sh", str(carried / "trophsim")]


class Session:
    """The program and the temporary folder of one Python process. Threads take turns."""

    def __init__(self) -> None:
        self.owner = os.getpid()
        self.folder = Path(tempfile.mkdtemp(prefix="trophsim-session-"))
        self._child: subprocess.Popen[bytes] | None = None
        self._turn = threading.Lock()
        atexit.register(self._end)

    def call(self, action: str, fields: Iterable[tuple[str, str]], listen: Callable[[Reply], None]) -> None:
        """Make a request and hand over its replies. Whatever breaks in, such as Ctrl-C, stops the work."""
        words = [action, *(word for field in fields for word in field)]
        try:
            request = ("\t".join(word.translate(ESCAPES) for word in words) + "\n").encode()
        except UnicodeEncodeError as error:
            raise InputError("A name or a path is not valid text. Rename it.") from error
        cautions: list[str] = []
        with self._turn:
            try:
                last = self._exchange(request, listen, cautions)
            except BaseException:
                self._stop()
                raise
        # Warnings come last, since a filter may turn one into an exception.
        for caution in dict.fromkeys(cautions):
            warnings.warn(caution, TrophsimWarning, stacklevel=_depth_of_caller())
        failure = ENDINGS[last["kind"]]
        if failure:
            raise failure(last["text"])

    def _exchange(self, request: bytes, listen: Callable[[Reply], None], cautions: list[str]) -> Reply:
        child = self._child if self._child and self._child.poll() is None else self._start()
        assert child.stdin
        # If the program has died, reading its reply says how.
        with contextlib.suppress(BrokenPipeError):
            child.stdin.write(request)
            child.stdin.flush()
        displayed = False
        while (reply := self._next_reply(child))["kind"] not in ENDINGS:
            if reply["kind"] == "warning":
                cautions.append(reply["text"])
            elif reply["kind"] == "display":
                # In long work a warning may be a reason to stop, so it cannot wait for the end.
                early = "" if displayed else "".join(f"Warning: {caution}\n" for caution in cautions)
                print(early + reply["text"], end="", file=sys.stderr, flush=True)
                displayed = True
            else:
                listen(reply)
        return reply

    def _next_reply(self, child: subprocess.Popen[bytes]) -> Reply:
        assert child.stdout
        # Java's own options can make it print other lines.
        for line in child.stdout:
            if line.startswith(b'{"kind"') and line.endswith(b"\n"):
                reply: Reply = json.loads(line)
                return reply
        log = self.folder / "messages"
        said = log.read_text(errors="replace")[-2000:] if log.exists() else ""
        raise TrophsimError(f"The trophsim program ended with status {child.wait()}.\n{said}".strip())

    def _start(self) -> subprocess.Popen[bytes]:
        self._stop()
        self.folder.mkdir(mode=0o700, exist_ok=True)
        command = [*launcher(), "serve", str(self.folder)]
        with (self.folder / "messages").open("wb") as log:
            try:
                # In a session of its own, it does not get the Ctrl-C that is meant for Python.
                child = subprocess.Popen(
                    command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=log, start_new_session=True)
            except OSError as error:
                raise TrophsimError(f"Cannot start {command[0]}: {error.strerror}. Check what TROPHSIM names.") from error
        self._child = child
        if self._next_reply(child).get("text") != PROTOCOL:
            raise TrophsimError("The program is of another version than this package. Check what TROPHSIM names.")
        return child

    def _stop(self) -> None:
        """Kill the program. Closing its input first would make it remove the folder, where earlier results lie."""
        child, self._child = self._child, None
        if child is None:
            return
        if child.poll() is None and hasattr(os, "killpg"):
            os.killpg(child.pid, signal.SIGKILL)
        child.kill()
        child.wait()
        for pipe in (child.stdin, child.stdout):
            if pipe:
                with contextlib.suppress(OSError):
                    pipe.close()

    def _end(self) -> None:
        if self.owner == os.getpid():
            self._stop()
            shutil.rmtree(self.folder, ignore_errors=True)


def _depth_of_caller() -> int:
    """The stack level of the nearest code outside this package, which is where a warning should point."""
    frame, depth = sys._getframe(1), 1
    while frame.f_back and frame.f_globals.get("__package__") == __package__:
        frame, depth = frame.f_back, depth + 1
    return depth


_sessions: dict[int, Session] = {}


def session() -> Session:
    """This process's own. A fork starts another, since two processes cannot share one pipe."""
    return _sessions.get(os.getpid()) or _sessions.setdefault(os.getpid(), Session())
