"""Where batches run: in processes on this machine, or on a Dask cluster."""

import os
import pickle
import subprocess
import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, contextmanager, suppress
from queue import SimpleQueue
from typing import Any, NamedTuple

from surgelang.dsl.errors import Failed, MissingPackage, SurgeError
from surgelang.studies.sweeps.worker import RESUME, Finished, run_batch

_ADDRESS = "check that it runs, and give its address like tcp://HOST:8786"
_PATIENCE = 30  # seconds, for a scheduler or its first worker


class Pool(NamedTuple):
    submit: Callable[[bytes], Callable[[], Finished]]  # gives a function that waits for the result
    size: int


@contextmanager
def process_pool(size: int) -> Iterator[Pool]:
    """Fresh interpreters, each fed by a thread.

    Unlike those of multiprocessing, they neither run the user's script again nor outlive a sweep that is killed.
    """
    processes: list[subprocess.Popen[bytes]] = []
    idle: SimpleQueue[subprocess.Popen[bytes]] = SimpleQueue()
    threads = ThreadPoolExecutor(size)

    def run(batch: bytes) -> Finished:
        process = idle.get()
        try:
            return _ask(process, batch)
        finally:
            idle.put(process)

    try:
        for _ in range(size):
            processes.append(_start_worker())
            idle.put(processes[-1])
        yield Pool(lambda batch: _waiter(threads.submit(run, batch)), size)
    finally:
        for process in processes:
            process.kill()
        threads.shutdown(cancel_futures=True)
        for process in processes:
            with suppress(OSError), process:  # closes its pipes, and waits for it
                pass


def _start_worker() -> "subprocess.Popen[bytes]":
    code = "from surgelang.studies.sweeps.worker import serve; serve()"
    paths = os.pathsep.join(str(each) or os.curdir for each in sys.path)
    try:
        return subprocess.Popen(
            [sys.executable, "-P", "-c", code],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
            # Ctrl-C is for the sweep alone, which then ends its workers.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
        )
    except OSError as error:
        raise Failed(f"cannot start a worker process: {error.strerror}", hint="use fewer workers, or one") from None


def _ask(process: "subprocess.Popen[bytes]", batch: bytes) -> Finished:
    assert process.stdin and process.stdout
    try:
        process.stdin.write(pickle.dumps(batch))
        process.stdin.flush()
        answer: Finished | SurgeError = pickle.load(process.stdout)
    except (OSError, EOFError, pickle.UnpicklingError):
        raise Failed("a worker process has died, perhaps for want of memory", hint=RESUME) from None
    if isinstance(answer, SurgeError):
        raise answer
    return answer


def _waiter(future: Any) -> Callable[[], Finished]:
    def wait() -> Finished:
        while True:
            with suppress(TimeoutError):  # on Windows, only a wait that ends lets Ctrl-C through
                finished: Finished = future.result(timeout=0.5)
                return finished

    return wait


def _connect(address: str) -> Any:
    try:
        from distributed import Client
    except ImportError:
        message = "a sweep on a cluster needs Dask, which is not installed"
        raise MissingPackage(message, hint='pip install "dask[distributed]"') from None
    # In two steps, since a client that fails to connect must be closed too, or it holds up the program's exit.
    client = Client.__new__(Client)
    with ExitStack() as failure, _cluster_faults(f"cannot reach a Dask scheduler at {address}", _ADDRESS):
        failure.callback(client.close)
        Client.__init__(client, address, timeout=_PATIENCE, set_as_default=False)
        failure.pop_all()
    return client


@contextmanager
def dask_pool(address: str) -> Iterator[Pool]:
    client = _connect(address)

    def submit(batch: bytes) -> Callable[[], Finished]:
        faults = _cluster_faults("the cluster failed", f"each worker needs surgelang installed; {RESUME}")
        with _cluster_faults("the cluster takes no more work", RESUME):
            return faults(_waiter(client.submit(run_batch, batch, pure=False)))

    with client:
        with _cluster_faults(f"the Dask scheduler at {address} has no worker", "start one with `dask worker`"):
            client.wait_for_workers(1, timeout=_PATIENCE)
            size = sum(client.nthreads().values())
        yield Pool(submit, size)


@contextmanager
def _cluster_faults(message: str, hint: str) -> Iterator[None]:
    try:
        yield
    except SurgeError:
        raise
    except Exception as error:  # Dask has no root for its errors
        raise Failed(f"{message}: {str(error)[:300] or type(error).__name__}", hint=hint) from None
