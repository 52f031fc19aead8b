"""What the tests share. They use the installed package, and the real program in ACTORPORTFOLIO_PROGRAM."""
from __future__ import annotations

import contextlib
import json
import os
import pathlib
import subprocess
import sys
import textwrap
import time
import urllib.request
from typing import Any, Callable, Iterator

import pandas as pd

from actorportfolio.options import FrontierOptions

ROOT = pathlib.Path(__file__).parents[2]
EXAMPLES = ROOT / "examples"
TOKEN = "main-token-of-the-tests"
READ_TOKEN = "reading-token-of-the-tests"
ENDLESS: FrontierOptions = {"algorithm": "genpo", "generations": 2_000_000_000, "patience": 2_000_000_000}

# It only ends a test that would hang.
PATIENCE_SECONDS = 120


def read_prices(path: pathlib.Path) -> pd.DataFrame:
    return pd.read_csv(path, index_col=0, parse_dates=True, float_precision="round_trip")


def printed(*arguments: object) -> Any:
    """The command line's JSON, without its times."""
    command = [os.environ["ACTORPORTFOLIO_PROGRAM"], *map(str, arguments), "--format=json"]
    return timeless(json.loads(subprocess.run(command, cwd=EXAMPLES, capture_output=True, check=True).stdout))


def timeless(value: Any) -> Any:
    if isinstance(value, dict):
        return {name: timeless(field) for name, field in value.items() if name != "seconds"}
    return [timeless(item) for item in value] if isinstance(value, list) else value


def eventually(holds: Callable[[], object]) -> None:
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not holds():
        assert time.monotonic() < deadline, "The condition never held."
        time.sleep(0.05)


def fetch(link: str, path: str) -> str:
    url, token = link.split("/#token=")
    request = urllib.request.Request(url + path, headers={"Authorization": f"Bearer {token}"})
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return str(response.read().decode())


def has_solves(link: str, count: int) -> bool:
    return f"\nactorportfolio_server_solves {count}\n" in fetch(link, "/metrics")


@contextlib.contextmanager
def serving(*arguments: object) -> Iterator[str]:
    """A server as an operator starts one. Yields its URL."""
    command = [os.environ["ACTORPORTFOLIO_PROGRAM"], "serve", "--http=localhost:0", *map(str, arguments)]
    environment = {**os.environ, "ACTORPORTFOLIO_TOKEN": TOKEN, "ACTORPORTFOLIO_READ_TOKEN": READ_TOKEN}
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield next_line(server).split()[-1]
        finally:
            server.kill()


@contextlib.contextmanager
def script(body: str) -> Iterator[subprocess.Popen[str]]:
    """Another Python, in a process group of its own as in a terminal. Its first line is its server's link."""
    start = f"""
        import signal, sys
        import actorportfolio as ap
        signal.signal(signal.SIGINT, signal.default_int_handler)
        prices, endless = {str(EXAMPLES / "prices.csv")!r}, {ENDLESS!r}
        print(ap.dashboard_url(), flush=True)
    """
    command = [sys.executable, "-c", textwrap.dedent(start) + textwrap.dedent(body)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, start_new_session=True) as process:
        try:
            yield process
        finally:
            process.kill()


def next_line(process: subprocess.Popen[str]) -> str:
    assert process.stdout is not None
    return process.stdout.readline().strip()
