"""An executor that gives each task a process of its own, and can stop them at once.

multiprocessing would run the caller's script again in each, or fork a program that has threads.
What is pickled here passes only through pipes between this program and its own children.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from typing import IO, Any

from engine.refusal import Refusal

_CHILD = f"from {__name__} import serve; serve()"


class Processes(ThreadPoolExecutor):
    """A task is called with one more argument, `progress`."""

    def __init__(self, workers: int) -> None:
        super().__init__(workers)
        self._shares: dict[subprocess.Popen[bytes], float] = {}
        self._lock, self._stopped = threading.Lock(), False

    def submit(self, task: Callable[..., Any], /, *arguments: Any, **named: Any) -> Future[Any]:
        return super().submit(self._attend, (task, arguments, named))

    def under_way(self) -> float:
        with self._lock:
            return sum(self._shares.values())

    def shutdown(self, wait: bool = True, *, cancel_futures: bool = True) -> None:
        with self._lock:
            self._stopped = True
            for child in self._shares:
                child.kill()
        super().shutdown(wait, cancel_futures=cancel_futures)

    def _attend(self, call: object) -> Any:
        paths = os.pathsep.join(map(os.path.abspath, sys.path))
        with self._lock:
            if self._stopped:
                return None
            child = subprocess.Popen(
                [sys.executable, "-P", "-c", _CHILD],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": paths, "OPENBLAS_NUM_THREADS": "1"},
                start_new_session=True,  # A hang-up of the terminal must not end a run.
            )
            self._shares[child] = 0
        assert child.stdin and child.stdout
        try:
            _send(child.stdin, call)
            while isinstance(message := _receive(child.stdout), float):
                self._shares[child] = message
        except (OSError, EOFError, pickle.UnpicklingError):
            message = Refusal(
                "A process that ran a replicate was stopped, perhaps for want of memory. Run "
                "again with microsim.workers=1, or with fewer persons."
            )
        finally:
            with self._lock:
                del self._shares[child]
            child.kill()
            with suppress(OSError), child:  # Closes its pipes, and waits for it.
                pass
        if isinstance(message, BaseException):
            raise message
        return message


def serve() -> None:
    """In the child."""
    task, arguments, named = _receive(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()

    def progress(_doing: str, share: float) -> None:
        _send(sys.stdout.buffer, float(share))

    try:
        outcome = task(*arguments, **named, progress=progress)
    except Exception as error:
        outcome = error
    _send(sys.stdout.buffer, outcome)


def _end_with_parent() -> None:
    """The parent sends nothing more, so this read returns when it has gone, however it ended."""
    os.read(sys.stdin.fileno(), 1)
    os._exit(1)


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe, pickle.HIGHEST_PROTOCOL)
    pipe.flush()


def _receive(pipe: IO[bytes]) -> Any:
    return pickle.load(pipe)  # noqa: S301
