"""`python stopwatch.py SECONDS COMMAND...` runs a command, and adds a line of figures to its standard error.

A child's peak memory starts at that of its parent, so the parent has to be as small as this.
"""

import os
import signal
import sys
import time

if __name__ == "__main__":
    began = time.perf_counter()
    child = os.posix_spawn(sys.argv[2], sys.argv[2:], os.environ)
    signal.signal(signal.SIGALRM, lambda *_: os.kill(child, signal.SIGKILL))
    signal.alarm(int(sys.argv[1]))
    _, status, usage = os.wait4(child, 0)
    seconds = time.perf_counter() - began
    megabytes = usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6
    print(f"\n{seconds} {usage.ru_utime + usage.ru_stime} {megabytes}", file=sys.stderr)
    sys.exit(os.waitstatus_to_exitcode(status))
