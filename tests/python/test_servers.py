"""The private server's life, Ctrl-C, and servers that others have started."""
from __future__ import annotations

import concurrent.futures
import json
import multiprocessing
import os
import pathlib
import re
import signal
import socket
import subprocess
import urllib.parse

import pandas as pd
import pytest
from support import EXAMPLES, READ_TOKEN, ROOT, TOKEN, eventually, fetch, has_solves, next_line, script, serving

import actorportfolio as ap


def is_listening(link: str) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", urllib.parse.urlsplit(link).port)) == 0


def value_with(max_assets: int) -> float:
    return ap.optimize(EXAMPLES / "prices.csv", max_assets=max_assets).value


def test_ctrl_c_cancels_a_solve_and_leaves_the_server_for_the_next() -> None:
    with script("""
        try:
            ap.optimize(prices, **endless)
        except KeyboardInterrupt:
            print(ap.optimize(prices).status, flush=True)
            sys.stdin.read()
    """) as python:
        link = next_line(python)
        eventually(lambda: has_solves(link, 1))

        os.killpg(python.pid, signal.SIGINT)

        assert next_line(python) == "optimal"
        eventually(lambda: has_solves(link, 0))


def test_ctrl_c_cancels_an_experiment() -> None:
    with script("ap.run_experiment(prices, id='interrupted', **endless)") as python:
        link = next_line(python)
        eventually(lambda: json.loads(fetch(link, "/api/v1/cluster"))["nodes"][0]["busyThreads"])
        eventually(lambda: json.loads(fetch(link, "/api/v1/experiments/interrupted"))["best"])

        os.killpg(python.pid, signal.SIGINT)
        python.wait()

    assert ap.experiment("interrupted").status().status == "cancelled"
    assert not is_listening(link)


def test_the_server_ends_even_if_python_is_killed() -> None:
    with script("ap.optimize(prices, **endless)") as python:
        link = next_line(python)
        eventually(lambda: has_solves(link, 1))

        python.kill()

    eventually(lambda: not is_listening(link))


def test_a_client_ends_its_server_and_solves_make_no_store(prices: pd.DataFrame, tmp_path: pathlib.Path) -> None:
    with ap.Client(store=tmp_path / "store.db", threads=1) as client:
        value = client.optimize(prices).value
        link = client.dashboard_url()

    assert not is_listening(link) and not list(tmp_path.iterdir())
    with client:
        assert client.optimize(prices).value == value


def test_threads_and_forked_processes_may_call() -> None:
    expected = [value_with(count) for count in range(1, 13)]

    with concurrent.futures.ThreadPoolExecutor(12) as threads:
        assert list(threads.map(value_with, range(1, 13))) == expected
    link = ap.dashboard_url()
    with multiprocessing.get_context("fork").Pool(2) as processes:
        assert processes.map(value_with, range(1, 5)) == expected[:4]

    assert ap.dashboard_url() == link and is_listening(link)


def test_a_missing_program_is_explained(prices: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    with pytest.raises(ap.UnavailableError, match="did not start. --threads takes a whole number"):
        ap.Client(threads=0).optimize(prices)
    monkeypatch.setenv("ACTORPORTFOLIO_PROGRAM", str(ROOT / "absent"))
    with pytest.raises(ap.UnavailableError, match="cannot be run.*ACTORPORTFOLIO_PROGRAM"):
        ap.Client().optimize(prices)


def test_a_running_server_is_reached_by_its_url(prices: pd.DataFrame, monkeypatch: pytest.MonkeyPatch) -> None:
    expected = ap.optimize(prices).value
    with serving("--max-upload=1") as url:
        assert ap.connect(url, TOKEN).optimize(prices).value == expected
        with pytest.raises(ap.AccessError, match="missing or wrong"):
            ap.connect(url, "another")
        with pytest.raises(ap.AccessError, match="only reads"):
            ap.connect(f"{url}#token={READ_TOKEN}").optimize(prices)

        monkeypatch.setenv("ACTORPORTFOLIO_URL", url)
        monkeypatch.setenv("ACTORPORTFOLIO_TOKEN", TOKEN)
        with pytest.raises(ap.InputError, match="limit of 1 MB"):
            ap.optimize(pd.concat([prices] * 60))

    with pytest.raises(ap.UnavailableError, match="does not answer") as refused:
        ap.optimize(prices)
    assert TOKEN not in str(refused.value)


def test_https_is_checked_against_the_given_authority(prices: pd.DataFrame, tmp_path: pathlib.Path) -> None:
    certificate, key = tmp_path / "site.pem", tmp_path / "site.key"
    make = "openssl req -x509 -nodes -newkey rsa:2048 -subj /CN=localhost -addext subjectAltName=DNS:localhost"
    subprocess.run([*make.split(), "-out", certificate, "-keyout", key], check=True, capture_output=True)

    with serving(f"--https-certificate={certificate}", f"--https-key={key}") as url:
        assert ap.connect(url, TOKEN, ca_file=certificate).optimize(prices).status == "optimal"
        with pytest.raises(ap.UnavailableError, match="certificate"):
            ap.connect(url, TOKEN)


def test_the_package_has_the_programs_version() -> None:
    assert ap.__version__ == json.loads(fetch(ap.dashboard_url(), "/api/v1/server"))["version"]


@pytest.mark.filterwarnings("ignore::actorportfolio.ActorPortfolioWarning")
def test_the_manuals_examples_run(tmp_path: pathlib.Path, monkeypatch: pytest.MonkeyPatch) -> None:
    page = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    examples = [block for block in re.findall(r"```python\n(.*?)```", page, re.DOTALL) if "connect(" not in block]
    (tmp_path / "examples").symlink_to(EXAMPLES)
    monkeypatch.chdir(tmp_path)

    exec("\n".join(examples), {})

    assert len(examples) >= 4 and "<svg" in (tmp_path / "report.html").read_text(encoding="utf-8")
