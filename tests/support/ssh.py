"""A real OpenSSH server on loopback, behind a relay that makes the link slow and can cut it."""

import getpass
import os
import queue
import shlex
import shutil
import socket
import subprocess
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from tests.support.terminal import PATIENCE, Terminal

SSHD = shutil.which("sshd", path=f"{os.defpath}:/usr/sbin:/usr/local/sbin")
LOOPBACK = "127.0.0.1"
BYTES_A_SECOND = 9600 / 8
DELAY = 0.3  # Seconds, in each direction.
PIECE = 64


class SlowLink:
    """It carries one connection."""

    def __init__(self, folder: Path, server_port: int) -> None:
        self._folder = folder
        self._listener = socket.create_server((LOOPBACK, 0))
        self._ends = [self._listener]
        threading.Thread(target=self._join, args=[server_port], daemon=True).start()

    def login(self, *command: object) -> Terminal:
        """Run a command at the far end, with this process's home and working folder."""
        there = ["env", "-C", os.getcwd(), f"HOME={Path.home()}", *map(str, command)]
        options = ("StrictHostKeyChecking=no", "UserKnownHostsFile=/dev/null", "LogLevel=ERROR")
        return Terminal(
            *("ssh", "-t", "-F", "/dev/null", "-i", self._folder / "user"),
            *(f"-o{each}" for each in (*options, "IdentitiesOnly=yes", "IdentityAgent=none")),
            *("-p", self._listener.getsockname()[1], f"{getpass.getuser()}@{LOOPBACK}"),
            f"exec {shlex.join(there)}",
        )

    def cut(self) -> None:
        for end in self._ends:
            with suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)
            end.close()

    def _join(self, server_port: int) -> None:
        near, far = self._listener.accept()[0], socket.create_connection((LOOPBACK, server_port))
        self._ends += [near, far]
        for source, target in ((near, far), (far, near)):
            target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            line: queue.Queue[tuple[float, bytes]] = queue.Queue()
            threading.Thread(target=_take, args=(source, line), daemon=True).start()
            threading.Thread(target=_deliver, args=(line, target), daemon=True).start()


def _take(source: socket.socket, line: "queue.Queue[tuple[float, bytes]]") -> None:
    sent = 0.0
    with suppress(OSError):
        while piece := source.recv(PIECE):
            sent = max(sent, time.monotonic()) + len(piece) / BYTES_A_SECOND
            line.put((sent + DELAY, piece))
    line.put((0, b""))


def _deliver(line: "queue.Queue[tuple[float, bytes]]", target: socket.socket) -> None:
    with suppress(OSError):
        for due, piece in iter(line.get, (0, b"")):
            time.sleep(max(due - time.monotonic(), 0))
            target.sendall(piece)


@contextmanager
def ssh_server(folder: Path) -> Iterator[int]:
    """Its port. It accepts only a key made here."""
    assert SSHD
    for key in ("host", "user"):
        subprocess.run(["ssh-keygen", "-qt", "ed25519", "-N", "", "-f", folder / key], check=True)
    with socket.create_server((LOOPBACK, 0)) as probe:
        port = probe.getsockname()[1]
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)  # sshd does not start as root without it.
    settings = {
        "ListenAddress": f"{LOOPBACK}:{port}",
        "HostKey": folder / "host",
        "AuthorizedKeysFile": folder / "user.pub",
        "AuthenticationMethods": "publickey",
        "KexAlgorithms": "curve25519-sha256",
        "PidFile": "none",
        "StrictModes": "no",
    }
    options = (f"-o{name}={value}" for name, value in settings.items())
    log = folder / "sshd.log"
    log.touch()
    with subprocess.Popen([SSHD, "-D", "-f", "/dev/null", "-E", log, *options]) as server:
        try:
            deadline = time.monotonic() + PATIENCE
            while "listening" not in log.read_text():
                assert server.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.02)
            yield port
        finally:
            server.terminate()
