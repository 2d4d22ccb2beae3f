#!/usr/bin/python3
"""
The shipped link, which hangs on SIGUSR1 until SIGCONT.

SIGSTOP from outside can catch the link while it holds one of LinuxCNC's locks, and then the screen stalls with it.
Python runs a handler only between its own statements, where no such lock is held.
"""
import signal
import sys

from cncadvisor_link.main import main

if __name__ == "__main__":
    signal.signal(signal.SIGUSR1, lambda *_: signal.raise_signal(signal.SIGSTOP))
    sys.exit(main())
