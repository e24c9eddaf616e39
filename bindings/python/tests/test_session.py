"""The life of the child process."""

import os
import signal
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import trophsim
from trophsim._program import session

ENDLESS = {"noise": [{"type": "environmental", "sigma": 0.01}], "time": {"end": 1e11, "step": 0.1, "record-every": 1e9}}


def has_ended(pid):
    for _ in range(300):
        try:
            if Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] == "Z":
                return True
        except OSError:
            return True
        time.sleep(0.1)
    return False


def wait_for(stream, text):
    assert any(text in line for line in iter(stream.readline, ""))


def test_long_work_shows_progress_and_an_interrupt_stops_it(logistic, python, tmp_path):
    script = python(f"""
        import signal
        signal.signal(signal.SIGINT, signal.default_int_handler)
        earlier = trophsim.run({logistic}, {{"time.record-every": 1e-5}})
        print(trophsim._program.session()._child.pid)
        try:
            trophsim.run({logistic}, {ENDLESS})
        except KeyboardInterrupt:
            print(float(earlier.biomass[0, 0, 0, 0]), trophsim.run({logistic}).sizes["time"])""")
    child = int(script.stdout.readline())
    wait_for(script.stderr, "% done")
    script.send_signal(signal.SIGINT)
    assert script.stdout.readline() == "0.1 5\n"
    assert has_ended(child)
    assert script.wait(60) == 0
    assert not list(tmp_path.iterdir())


def test_the_program_and_its_files_go_when_python_is_killed(logistic, python, tmp_path):
    script = python(f"""
        trophsim.run({logistic})
        print(trophsim._program.session()._child.pid)
        trophsim.run({logistic}, {ENDLESS})""")
    child = int(script.stdout.readline())
    wait_for(script.stderr, "Method:")
    script.kill()
    assert has_ended(child)
    assert not list(tmp_path.iterdir())


def test_forks_and_threads_each_get_their_own_answers(logistic, python):
    script = python(f"""
        import multiprocessing
        def first(start):
            return float(trophsim.run({logistic}, {{"start": start}}).biomass[0, 0, 0, 0])
        first(1)
        with multiprocessing.get_context("fork").Pool(2) as pool:
            print(pool.map(first, [2, 3, 4]), first(5))""")
    assert script.stdout.readline() == "[2.0, 3.0, 4.0] 5.0\n"
    with ThreadPoolExecutor(4) as pool:
        runs = pool.map(lambda start: trophsim.run(logistic, {"start": start}), range(1, 9))
    assert [float(run.biomass[0, 0, 0, 0]) for run in runs] == list(range(1, 9))


def test_a_program_that_was_killed_is_started_again(logistic):
    trophsim.run(logistic)
    os.kill(session()._child.pid, signal.SIGKILL)
    session()._child.wait()
    assert trophsim.run(logistic).sizes["time"] == 5


@pytest.mark.parametrize("variable, cause", [("TROPHSIM", "Cannot start /nowhere"), ("JAVA_HOME", "java was not found")])
def test_a_program_that_cannot_start_says_why(logistic, python, variable, cause):
    script = python(f"import os; os.environ['{variable}'] = '/nowhere'; trophsim.run({logistic})")
    assert cause in script.stderr.read()


def test_a_thousand_calls_do_not_grow_the_memory(logistic):
    """Java fills its young generation and compiles during the first calls, so those are left out."""
    def used():
        pids = (os.getpid(), session()._child.pid)
        megabytes = [int(Path(f"/proc/{pid}/status").read_text().split("VmRSS:")[1].split()[0]) / 1024 for pid in pids]
        return megabytes, [len(os.listdir(f"/proc/{pid}/fd")) for pid in pids]

    for call in range(1500):
        if call == 500:
            memory, files = used()
        trophsim.run(logistic, {"parameters.r": 1 + call / 1000})
    later_memory, later_files = used()
    print(f"MB in Python and Java: {memory}, and after a thousand more calls {later_memory}")
    assert later_memory[0] < 1.05 * memory[0] and later_memory[1] < 1.15 * memory[1]
    assert all(later <= earlier for later, earlier in zip(later_files, files))
    assert [path.name for path in session().folder.iterdir()] == ["messages"]
