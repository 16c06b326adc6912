"""Asking an OSRM server, politely."""

import time
from collections.abc import Sequence
from typing import Any

import httpx

from solver.errors import InputError

Point = tuple[float, float]
"""Longitude and latitude, in OSRM's order."""

_ATTEMPTS = 4
_LONGEST_WAIT = 30.0


class TooBig(InputError):
    """The server's own limit on a request is lower than ours."""


class Client:
    """`url` is the server's root, such as http://localhost:5000."""

    first_wait = 0.5
    timeout = 60.0

    def __init__(self, url: str) -> None:
        try:
            address = httpx.URL(url)
        except httpx.InvalidURL:
            raise InputError(
                f'"{url}" is not an address. Enter one like http://host:5000.'
            ) from None
        local = address.host in ("127.0.0.1", "localhost", "::1")
        self._url = url.rstrip("/")
        self.name = str(address.copy_with(username=None, password=None))
        self._http = httpx.Client(timeout=self.timeout, trust_env=not local)

    def close(self) -> None:
        """Drop the connections."""
        self._http.close()

    def ask(self, service: str, points: Sequence[Point], options: str) -> dict[str, Any]:
        """The server's answer. Time-outs, 429 and 5xx are tried again, after a longer wait each."""
        places = ";".join(f"{lon:.6f},{lat:.6f}" for lon, lat in points)
        url = f"{self._url}/{service}/v1/driving/{places}?{options}"
        for attempt in range(_ATTEMPTS):
            wait = self.first_wait * 2**attempt
            try:
                reply = self._http.get(url)
            except httpx.TimeoutException:
                trouble = "took too long to answer"
            except (httpx.HTTPError, httpx.InvalidURL):
                trouble = "could not be reached"
            else:
                if reply.status_code != 429 and reply.status_code < 500:
                    return self._read(reply)
                trouble = f"answered with status {reply.status_code}"
                if (asked := reply.headers.get("Retry-After", "")).isdecimal():
                    wait = max(wait, min(float(asked), _LONGEST_WAIT))
            if attempt + 1 < _ATTEMPTS:
                time.sleep(wait)
        raise self.failure(f"{trouble}, {_ATTEMPTS} times")

    def failure(self, trouble: str) -> InputError:
        """An error that names the server."""
        return InputError(
            f"The road server {self.name} {trouble}. Check its address and that it is running, "
            "then try again: what was fetched is kept."
        )

    def _read(self, reply: httpx.Response) -> dict[str, Any]:
        try:
            answer: dict[str, Any] = reply.json()
            code = answer["code"]
        except (ValueError, KeyError, TypeError):
            code = "TooBig" if reply.status_code == 414 else None
        if code == "TooBig":
            raise TooBig(
                f"The road server {self.name} refuses even small requests. Raise its limits."
            )
        if code is None:
            raise self.failure(f"did not answer as OSRM does (status {reply.status_code})")
        if code not in ("Ok", "NoRoute"):
            raise self.failure(f"refused the request ({code}: {answer.get('message', '')})")
        return answer
