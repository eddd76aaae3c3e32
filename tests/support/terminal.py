"""A program in a real pseudo-terminal, with its screen kept by the pyte emulator.

The benchmarks use it too, so it has types.
"""

import fcntl
import os
import select
import signal
import subprocess
import sys
import termios
import time
from pathlib import Path
from typing import Any, Self

import pyte

from tests.support.keys import spelled

HOSTUI = (sys.executable, "-m", "hostui")
PATIENCE = 60


class Terminal:
    """Unless it is `controlling`, the program gets no SIGHUP when the link drops."""

    def __init__(
        self,
        *command: object,
        size: tuple[int, int] = (80, 24),
        encoding: str = "utf-8",
        controlling: bool = True,
        **environment: str,
    ) -> None:
        self.fd, self._far_end = os.openpty()
        self.encoding, self.received = encoding, b""
        self.emulator = pyte.Screen(*size)
        self._stream = pyte.ByteStream(self.emulator)
        self._stream.use_utf8 = encoding == "utf-8"
        self.resize(*size)
        self.modes_before = self.modes()
        kept = {k: v for k, v in os.environ.items() if not k.startswith(("LC_", "NO_COLOR"))}
        self.process = subprocess.Popen(
            [str(word) for word in command],
            stdin=self._far_end,
            stdout=self._far_end,
            stderr=self._far_end,
            env=kept | {"TERM": "xterm", "LANG": "C.UTF-8"} | environment,
            start_new_session=True,
            preexec_fn=lambda: controlling and fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.set_blocking(self.fd, False)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.process.kill()
        self.process.wait()
        self.drop_link()

    @property
    def screen(self) -> str:
        return "\n".join(line.rstrip() for line in self.emulator.display)

    @property
    def cpu(self) -> float:
        """Seconds that the program's threads have run so far."""
        threads = Path(f"/proc/{self.process.pid}/task").iterdir()
        return sum(int((thread / "schedstat").read_text().split()[0]) for thread in threads) / 1e9

    @property
    def megabytes(self) -> float:
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(status.partition("VmHWM:")[2].split()[0]) / 1024

    def modes(self) -> list[Any]:
        return termios.tcgetattr(self._far_end)

    def resize(self, columns: int, rows: int) -> None:
        self.emulator.resize(rows, columns)
        termios.tcsetwinsize(self.fd, (rows, columns))

    def send(self, keys: str | bytes) -> Self:
        """Text with <named> keys, or raw bytes, in one burst."""
        data = keys if isinstance(keys, bytes) else spelled(keys).encode(self.encoding)
        while data:
            if select.select([], [self.fd], [], 0.05)[1]:
                data = data[os.write(self.fd, data) :]
            self.read(0)
        return self

    def read(self, quiet: float = 0.2) -> bytes:
        """What arrives until it has been quiet for this long."""
        start = len(self.received)
        while select.select([self.fd], [], [], quiet)[0]:
            data = os.read(self.fd, 65536)
            self.received += data
            self._stream.feed(data)
        return self.received[start:]

    def wait_for(self, *texts: str) -> str:
        """A text may be wrapped over lines."""
        deadline = time.monotonic() + PATIENCE
        while not all(" ".join(text.split()) in " ".join(self.screen.split()) for text in texts):
            ended = self.process.poll() is not None
            while not self.read(0.01):
                assert not ended and time.monotonic() < deadline, f"no {texts} in\n{self.screen}"
                ended = self.process.poll() is not None
        return self.screen

    def wait_for_exit(self) -> int:
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.screen}"
            self.read(0.01) if self.fd >= 0 else time.sleep(0.01)
        if self.fd >= 0:
            self.read(0)
        return self.process.returncode

    def drop_link(self) -> None:
        """As sshd does: the kernel sends SIGHUP, and input ends."""
        if self.fd >= 0:
            os.close(self.fd)
            os.close(self._far_end)
            self.fd = -1

    def signal(self, name: str) -> None:
        self.process.send_signal(getattr(signal, name))
