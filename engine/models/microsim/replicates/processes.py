"""An executor that gives each task a process of its own, and can stop them at once.

multiprocessing would run the caller's script again in each, or fork a program that has threads.
What is pickled here passes only through pipes between this program and its own children.

The parent sends one task. The child sends back its share done, as floats, and at last the task's
result or exception.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from typing import IO, Any

from engine.refusal import Refusal

_CHILD_PROGRAM = "from engine.models.microsim.replicates.processes import serve; serve()"


class ProcessExecutor(ThreadPoolExecutor):
    """Threads that each wait on a child. A task is called with one more argument, `progress`."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers)
        self._share_done: dict[subprocess.Popen[bytes], float] = {}  # By running child.
        self._lock = threading.Lock()
        self._stopped = False

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        return super().submit(self._run_in_child, partial(task, *arguments, **named))

    def under_way(self) -> float:
        """Add up the shares done of the tasks that are running."""
        with self._lock:
            return sum(self._share_done.values())

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        """Kill the children, and start no more."""
        with self._lock:
            self._stopped = True
            for child in self._share_done:
                child.kill()
        super().shutdown(wait, cancel_futures=cancel_futures)

    def _run_in_child(self, task: Callable[..., Any]) -> Any:
        with self._lock:
            if self._stopped:
                return None
            child = _start_child()
            self._share_done[child] = 0
        assert child.stdin and child.stdout
        try:
            _send(child.stdin, task)
            while isinstance(message := _receive(child.stdout), float):
                self._share_done[child] = message
        except (OSError, EOFError, pickle.UnpicklingError):
            raise Refusal(
                "A process that ran a replicate was stopped, perhaps for want of memory. Run "
                "again with microsim.workers=1, or with fewer persons."
            ) from None
        finally:
            with self._lock:
                del self._share_done[child]
            child.kill()
            with suppress(OSError), child:  # Closes its pipes, and waits for it.
                pass
        if isinstance(message, BaseException):
            raise message
        return message


def _start_child() -> subprocess.Popen[bytes]:
    paths = os.pathsep.join(os.path.abspath(path) for path in sys.path)
    return subprocess.Popen(
        [sys.executable, "-P", "-c", _CHILD_PROGRAM],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
        start_new_session=True,  # A hang-up of the terminal must not end a run.
    )


def serve() -> None:
    """Run the parent's task, and send back its outcome. This is all that a child does."""
    task = _receive(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()

    def progress(_doing: str, share: float) -> None:
        _send(sys.stdout.buffer, float(share))

    try:
        outcome = task(progress=progress)
    except Exception as error:
        outcome = error
    _send(sys.stdout.buffer, outcome)


def _end_with_parent() -> None:
    """Exit when the parent has gone, however it ended."""
    os.read(sys.stdin.fileno(), 1)  # It sends nothing more, so only its end makes this return.
    os._exit(1)


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> Any:
    return pickle.load(pipe)  # noqa: S301
