"""Draws screens with curses on a serial line, and then prints the name of each key.

The arguments are the line and the screens, whose rows are joined by newlines.
SIGUSR1 moves on to the next screen.
"""

import curses
import os
import signal
import sys


def main(window):
    window.idlok(True)
    window.leaveok(False)
    for screen in sys.argv[2:]:
        for row, text in enumerate(screen.split("\n")):
            try:
                window.addstr(row, 0, text)
            except curses.error:
                pass  # addstr stores the last cell, and then fails to move past it
        window.refresh()
        signal.sigwait([signal.SIGUSR1])
    while True:
        print("key:", window.getkey(), file=report, flush=True)


signal.pthread_sigmask(signal.SIG_BLOCK, [signal.SIGUSR1])
report = os.fdopen(os.dup(1), "w")
line = os.open(sys.argv[1], os.O_RDWR | os.O_NOCTTY)
os.dup2(line, 0)
os.dup2(line, 1)
curses.wrapper(main)
