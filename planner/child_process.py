"""What the planner's child processes share: how one is started, and how its end is told."""

import os
import signal
import sys
from io import BufferedReader, BufferedWriter


def module_command(module: str) -> tuple[str, ...]:
    # -P keeps the current folder, which is the user's, off the module path.
    return sys.executable, "-P", "-m", module


def child_environment() -> dict[str, str]:
    """This process's own, with its module path, so that the child loads the same code."""
    return os.environ | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))}


def pipes_to_parent() -> tuple[BufferedReader, BufferedWriter]:
    """Take a child's requests and answers off its standard streams, and return those two pipes.

    Whatever a library prints then cannot spoil an answer. And on Windows a native library looks at
    standard input as it loads, which would hang behind a thread that is waiting for a request.
    """
    requests, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere = os.open(os.devnull, os.O_RDWR)
    for stream in 0, 1:
        os.dup2(nowhere, stream)
    os.close(nowhere)
    return requests, answers


def describe_exit(code: int, error_output: bytes) -> str:
    """How a process ended, with the last line of its error output, which names the cause."""
    lines = error_output.decode(errors="replace").strip().splitlines()
    if code == -getattr(signal, "SIGKILL", 9):
        how = "killed, as the system does when memory runs out"
    elif code < 0:
        how = signal.strsignal(-code) or f"signal {-code}"
    else:
        how = f"exit code {code}"
    return f"{how}: {lines[-1].strip()[:300]}" if lines else how
