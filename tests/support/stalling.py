"""Work for a job that goes on for longer than a test waits, and reports no more progress."""

import time


def stall(progress):
    progress(0.5, "Stalling")
    time.sleep(120)
