"""A real filond on a free loopback port.

As a script, it runs a command with $FILON_URL set to such a daemon.
"""
import http.client
import json
import os
import re
import signal
import socket
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
FILOND = str(ROOT / os.environ.get("FILOND", "build/filond"))
BINARY = "application/octet-stream"


def wait_for(condition, what, seconds=30):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, f"gave up waiting for {what}"
        time.sleep(0.01)
    return result


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def refuse_constant(name):
    raise AssertionError(f"the reply holds {name}")


@dataclass
class Reply:
    status: int
    headers: http.client.HTTPMessage
    data: bytes

    @property
    def json(self):
        return json.loads(self.data.decode(), parse_constant=refuse_constant)


def read_reply(sock):
    response = http.client.HTTPResponse(sock)
    response.begin()
    return Reply(response.status, response.headers, response.read())


class Server:
    """Anything that speaks the API at a host and port."""

    def __init__(self, host, port):
        self.host, self.port = host, port
        self.url = f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"

    def connect(self):
        return http.client.HTTPConnection(self.host, self.port, timeout=200)

    def socket(self, data=b""):
        sock = socket.create_connection((self.host, self.port), timeout=60)
        sock.sendall(data)
        return sock

    def send(self, target, body=None, method=None, connection=None, **headers):
        """A dict goes as JSON, and no body makes it a GET."""
        link = connection or self.connect()
        try:
            link.request(method or ("GET" if body is None else "POST"), target,
                         json.dumps(body) if isinstance(body, dict) else body,
                         {name.replace("_", "-"): value for name, value in headers.items()})
            response = link.getresponse()
            return Reply(response.status, response.headers, response.read())
        finally:
            if not connection:
                link.close()

    def ask(self, target, body=None, **headers):
        reply = self.send(target, body, **headers)
        assert reply.status == 200, reply.data
        return reply.data if reply.headers["Content-Type"] == BINARY else reply.json

    def metric(self, name):
        text = self.send("/metrics").data.decode()
        found = re.search(rf"^filon_{re.escape(name)} (\S+)$", text, re.MULTILINE)
        return float(found[1]) if found else 0


class Daemon(Server):
    """Leaving the `with` stops it, and requires a clean exit: sanitizers report there."""

    def __init__(self, *flags, command=(FILOND,), port=0, environment=None):
        self._output = tempfile.NamedTemporaryFile("a")
        self.process = subprocess.Popen(
            [*command, "--port", str(port), *map(str, flags)], stdin=subprocess.DEVNULL,
            stdout=self._output, stderr=subprocess.STDOUT, env=os.environ | (environment or {}))

        def address():
            assert self.process.poll() is None, self.log
            return re.search(r"listening on http://\[?(\S+?)\]?:(\d+) .*\n.*\n", self.log)

        found = wait_for(address, "the daemon to start")
        super().__init__({"0.0.0.0": "127.0.0.1"}.get(found[1], found[1]), int(found[2]))

    @property
    def log(self):
        return Path(self._output.name).read_text()

    def memory_mb(self, field):
        """VmRSS now, or the peak VmHWM."""
        status = Path(f"/proc/{self.process.pid}/status").read_text()
        return int(re.search(rf"{field}:\s*(\d+)", status)[1]) / 1024

    def open_files(self):
        return len(os.listdir(f"/proc/{self.process.pid}/fd"))

    def wait_until_idle(self):
        """Until nothing is left but the request that asks."""
        wait_for(lambda: (self.metric("connections"), self.metric("requests_in_flight"),
                          self.metric("memory_bytes")) == (1, 1, 0), "the daemon to let go")

    def __enter__(self):
        return self

    def __exit__(self, failure, *_):
        self.process.terminate()
        try:
            code = self.process.wait(60)
        finally:
            self.process.kill()
        assert failure or code in (0, -signal.SIGKILL), self.log


if __name__ == "__main__":
    with Daemon() as daemon:
        result = subprocess.run(sys.argv[1:], env=os.environ | {"FILON_URL": daemon.url})
    sys.exit(result.returncode)
