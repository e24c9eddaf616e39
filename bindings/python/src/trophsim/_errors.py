"""The program's errors and warnings, as Python's own."""


class TrophsimError(Exception):
    """Any failure of trophsim. Its message gives the cause, and then what to do."""


class InputError(TrophsimError, ValueError):
    """A scenario, a data file or an argument is wrong."""


class SimulationError(TrophsimError, RuntimeError):
    """The work could not be finished, as when every replicate blows up."""


class TrophsimWarning(UserWarning):
    """There is a result, and something that you should know before you use it."""
