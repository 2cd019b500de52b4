"""The command ends outright at Ctrl-C, but first waits for this lock."""

import threading

UNINTERRUPTED = threading.Lock()
"""Held for the moment that it takes to start workers: one left half started prints a traceback."""
