import subprocess
import sys
import textwrap

import pytest


@pytest.fixture
def logistic():
    """With r = K = 1 and weak environmental noise, the mean is 1 and the variance sigma^2 / 2."""
    return {
        "parameters": {"r": 1, "K": 1},
        "model": {"type": "equations", "equations": "hare' = r * hare * (1 - hare / K)"},
        "start": 0.1,
        "time": {"end": 4, "record-every": 1},
        "seed": 1,
    }


@pytest.fixture
def python(tmp_path):
    """Starts a script in another interpreter, whose temporary files go to tmp_path."""
    started = []

    def start(script):
        prelude = f"import tempfile, trophsim; tempfile.tempdir = {str(tmp_path)!r}\n"
        started.append(subprocess.Popen([sys.executable, "-u", "-c", prelude + textwrap.dedent(script)], text=True,
                                        stdout=subprocess.PIPE, stderr=subprocess.PIPE))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.communicate()
