"""HTTP to the daemon: keep-alive, the token, and retries."""
from __future__ import annotations

import http.client
import json
import os
import random
import socket
import threading
import time
from typing import Any
from urllib.parse import urlsplit

from .encoding import BINARY, JSON, decode, encode, has_binary_reply


class FilonError(Exception):
    """The input was refused. `field` names the argument at fault, and `status` is as in HTTP."""

    def __init__(self, detail: str, status: int = 0, field: str | None = None) -> None:
        super().__init__(detail)
        self.status = status
        self.field = field


def refusal(status: int, data: bytes) -> FilonError:
    try:
        problem = json.loads(data)
        return FilonError(problem["detail"], status, problem.get("field"))
    except (ValueError, KeyError, TypeError):  # a proxy's page
        return FilonError(f"HTTP {status}: {data[:200].decode(errors='replace')}", status)


class Connection:
    """One socket for each thread of each process that uses it."""

    #: Ends the message about a daemon that cannot be reached.
    otherwise = ""

    def __init__(self, url: str | None, token: str | None, timeout: float, retries: int) -> None:
        self._url, self._token, self._timeout, self._retries = url, token, timeout, retries
        self._local = threading.local()

    def __reduce__(self) -> tuple[Any, ...]:
        return Connection, (self._url, self._token, self._timeout, self._retries)

    def ask(self, operation: str, fields: dict[str, Any]) -> dict[str, Any]:
        path, binary = f"/v1/{operation}", has_binary_reply(operation, fields)
        query, body, content_type = encode(fields)
        headers = {"Accept": BINARY if binary else JSON, "Content-Type": content_type}
        token = self._token or os.environ.get("FILON_TOKEN")
        if token:
            headers["Authorization"] = f"Bearer {token.strip()}"

        for retries_left in range(self._retries, -1, -1):
            reply, data = self._exchange(path + (query and "?" + query), body, headers)
            if reply.status != 503 or not retries_left:
                break
            # The jitter keeps the jobs of a cluster from all coming back at once.
            pause = reply.getheader("Retry-After", "")
            time.sleep((int(pause) if pause.isdigit() else 1) * random.uniform(1, 1.5))
        if reply.status != 200:
            raise refusal(reply.status, data)
        return decode(operation, binary, data)

    def close(self) -> None:
        link = self._local.__dict__.pop("link", None)
        if link:
            link.close()

    def _exchange(self, path: str, body: bytes,
                  headers: dict[str, str]) -> tuple[http.client.HTTPResponse, bytes]:
        url = self._url or os.environ.get("FILON_URL") or "http://127.0.0.1:8080"
        if getattr(self._local, "owner", None) != (os.getpid(), url):
            self.close()
            self._local.owner = (os.getpid(), url)
        parts = urlsplit(url if "://" in url else "http://" + url)
        while True:
            reused = hasattr(self._local, "link")
            if not reused:
                kind = (http.client.HTTPSConnection if parts.scheme == "https"
                        else http.client.HTTPConnection)
                self._local.link = kind(parts.netloc, timeout=self._timeout)
            try:
                self._local.link.request("POST", parts.path.rstrip("/") + path, body, headers)
                reply = self._local.link.getresponse()
                return reply, reply.read()
            except BaseException as error:
                self.close()  # after any interruption, a reply may be left half read
                if not isinstance(error, (OSError, http.client.HTTPException)):
                    raise
                # The daemon closes idle sockets. Every request is safe to repeat, but one that
                # timed out may still be running. Before 3.10, socket.timeout is no TimeoutError.
                if isinstance(error, (TimeoutError, socket.timeout)):
                    raise ConnectionError(f"no reply from filond at {url}: {error}") from None
                if not reused:
                    raise ConnectionError(f"no reply from filond at {url}: {error}. Start it with `filond`, "
                                          f"or `make run` in its repository{self.otherwise}") from None
