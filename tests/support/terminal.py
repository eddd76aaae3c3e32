"""A program in a real pseudo-terminal, with its screen kept by the pyte emulator."""

import fcntl
import os
import select
import signal
import struct
import subprocess
import sys
import termios
import time

import pyte

from tests.support.keys import spelled

HOSTUI = (sys.executable, "-m", "hostui")
PATIENCE = 60


class Terminal:
    def __init__(self, *command, size=(80, 24), encoding="utf-8", **environment):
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
            preexec_fn=lambda: fcntl.ioctl(0, termios.TIOCSCTTY, 0),
        )
        os.set_blocking(self.fd, False)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.drop_link()

    @property
    def screen(self):
        return "\n".join(line.rstrip() for line in self.emulator.display)

    def modes(self):
        return termios.tcgetattr(self._far_end)

    def resize(self, columns, rows):
        self.emulator.resize(rows, columns)
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("4H", rows, columns, 0, 0))

    def send(self, keys):
        """Text with <named> keys, or raw bytes, in one burst."""
        data = keys if isinstance(keys, bytes) else spelled(keys).encode(self.encoding)
        while data:
            if select.select([], [self.fd], [], 0.05)[1]:
                data = data[os.write(self.fd, data) :]
            self.read(0)
        return self

    def read(self, quiet=0.2):
        """What arrives until it has been quiet for this long."""
        start = len(self.received)
        while select.select([self.fd], [], [], quiet)[0]:
            data = os.read(self.fd, 65536)
            self.received += data
            self._stream.feed(data)
        return self.received[start:]

    def wait_for(self, *texts):
        deadline = time.monotonic() + PATIENCE
        while not all(text in self.screen for text in texts):
            ended = self.process.poll() is not None
            if not self.read(0.01):
                assert not ended and time.monotonic() < deadline, f"no {texts} in\n{self.screen}"
        return self.screen

    def wait_for_exit(self):
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None:
            assert time.monotonic() < deadline, f"still running:\n{self.screen}"
            self.read(0.01) if self.fd >= 0 else time.sleep(0.01)
        if self.fd >= 0:
            self.read(0)
        return self.process.returncode

    def drop_link(self):
        """As sshd does: the kernel sends SIGHUP, and input ends."""
        if self.fd >= 0:
            os.close(self.fd)
            os.close(self._far_end)
            self.fd = -1

    def signal(self, name):
        self.process.send_signal(getattr(signal, name))
