"""The command line of the program that the package carries, for `trophsim report` and the like."""

import os
import sys

from ._program import launcher


def main() -> None:
    command = [*launcher(), *sys.argv[1:]]
    os.execvp(command[0], command)


if __name__ == "__main__":
    main()
