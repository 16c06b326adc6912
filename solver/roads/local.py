"""An OSRM server of our own, on loopback, for an OpenStreetMap extract."""

import hashlib
import importlib.util
import shutil
import socket
import subprocess
import sys
import tempfile
import time
from collections.abc import Callable
from pathlib import Path

from solver.errors import InputError

# The server runs under this program, which ends it when its own input closes. That happens
# however we exit, so not even a kill leaves a server behind.
_KEEPER = """
import os, signal, subprocess, sys, threading
signal.signal(signal.SIGINT, signal.SIG_IGN)
server = subprocess.Popen(sys.argv[1:], stdin=subprocess.DEVNULL)
threading.Thread(target=lambda: (os.read(0, 1), server.kill()), daemon=True).start()
server.wait()
"""
_START_SECONDS = 300


def fingerprint(extract: Path) -> str:
    """A name for an extract that changes with its content."""
    try:
        with extract.open("rb") as file:
            sample = file.read(2**20) + str(extract.stat().st_size).encode()
    except OSError as error:
        raise InputError(
            f"{extract}: {(error.strerror or 'it cannot be read').lower()}. Give an .osm.pbf file, "
            "or an OSRM server's address, starting with http:// or https://."
        ) from None
    return hashlib.sha256(sample).hexdigest()[:16]


class LocalServer:
    """Builds the road graph if it is not in `folder` yet, and serves it until `stop`."""

    def __init__(self, extract: Path, folder: Path, progress: Callable[[str, float], None]) -> None:
        programs, profile = find_programs()
        version = subprocess.run(
            [programs / "osrm-routed", "--version"], capture_output=True
        ).stdout
        graph = folder / f"graph-{fingerprint(extract)}-{hashlib.sha256(version).hexdigest()[:6]}"
        if not graph.is_dir():
            _build(extract, graph, programs, profile, progress)
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        command = [programs / "osrm-routed", "-i", "127.0.0.1", "-p", str(port), graph / "map.osrm"]
        self.url = f"http://127.0.0.1:{port}"
        self._keeper = subprocess.Popen(
            [sys.executable, "-I", "-c", _KEEPER, *map(str, command)],
            stdin=subprocess.PIPE,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
        )
        deadline = time.monotonic() + _START_SECONDS
        while self.running and time.monotonic() < deadline:
            with socket.socket() as probe:
                if probe.connect_ex(("127.0.0.1", port)) == 0:
                    return
            time.sleep(0.05)
        self.stop()
        raise InputError(f"The road server did not start. Delete {graph}, and try again.")

    @property
    def running(self) -> bool:
        """Whether the server is still there."""
        return self._keeper.poll() is None

    def stop(self) -> None:
        """End the server."""
        self._keeper.communicate()


def find_programs() -> tuple[Path, Path]:
    """The folder of OSRM's programs, and its car profile."""
    spec = importlib.util.find_spec("osrm")
    roots = [Path(each) for each in (spec.submodule_search_locations or []) if spec] if spec else []
    roots.append(Path(sys.prefix) / "osrm" / "osrm")
    if on_path := shutil.which("osrm-routed"):
        roots += [Path(on_path).resolve().parent.parent, Path("/opt")]
    for root in roots:
        profiles = (
            root / place / "car.lua" for place in ("share/profiles", "share/osrm/profiles", "")
        )
        profile = next((each for each in profiles if each.is_file()), None)
        program = shutil.which("osrm-routed", path=root / "bin") or on_path
        if profile and program:
            return Path(program).parent, profile
    raise InputError(
        "Planning from a map file needs OSRM's programs and its car profile. On Python 3.12 or "
        'later: pip install "osrm-bindings". On 3.11: make roads, or pip install --target '
        f'"{Path(sys.prefix) / "osrm"}" --python-version 3.12 --only-binary :all: --no-deps '
        "osrm-bindings. Or give the address of an OSRM server instead."
    )


def _build(
    extract: Path,
    graph: Path,
    programs: Path,
    profile: Path,
    progress: Callable[[str, float], None],
) -> None:
    graph.parent.mkdir(parents=True, exist_ok=True)
    # Built aside and then renamed, so that half a graph is never taken for a whole one.
    with tempfile.TemporaryDirectory(dir=graph.parent) as scratch:
        work = Path(scratch) / "graph"
        work.mkdir()
        copy = work / ("map.osm" if extract.suffix == ".osm" else "map.osm.pbf")
        shutil.copyfile(extract, copy)
        steps: dict[str, list[str | Path]] = {
            "Reading the map (once only)": [programs / "osrm-extract", "-p", profile, copy],
            "Preparing the roads (once only)": [programs / "osrm-contract", work / "map.osrm"],
        }
        for number, (what, command) in enumerate(steps.items()):
            progress(what, number / len(steps))
            done = subprocess.run(command, capture_output=True, text=True, errors="replace")
            if done.returncode:
                said = (done.stderr.strip() or done.stdout.strip() or "no message").splitlines()[-1]
                raise InputError(
                    f"{extract.name}: OSRM could not build roads from it ({said[:200]}). Check "
                    "that it is a whole OpenStreetMap extract, and that memory and disk have room."
                )
        copy.unlink()
        if not graph.exists():
            work.rename(graph)
