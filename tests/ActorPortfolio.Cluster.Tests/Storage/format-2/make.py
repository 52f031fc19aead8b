"""Writes store.db and expected.json with the program that is named, on synthetic prices.

    python3 tests/ActorPortfolio.Cluster.Tests/Storage/format-2/make.py artifacts/program/actorportfolio

Every later release must read these two files, so never write them again once format 2 has been released.
"""

import datetime
import json
import os
import random
import shutil
import signal
import sqlite3
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from pathlib import Path

FIXTURE = Path(__file__).resolve().parent
PROGRAM = str(Path(sys.argv[1]).resolve())

# The node believes that it has a gigabyte, and then has no room for a covariance of 32 MB.
SHORT_OF_MEMORY = {
    "DOTNET_GCHeapHardLimitSOH": "0x40000000",
    "DOTNET_GCHeapHardLimitLOH": "0x1000000",
    "DOTNET_GCHeapHardLimitPOH": "0x2000000",
}


def write_prices(name: str, assets: int, weeks: int) -> None:
    noise = random.Random(1)
    prices = [100.0] * assets
    lines = ["date," + ",".join(f"A{asset}" for asset in range(assets))]
    for week in range(weeks):
        prices = [price * (0.975 + 0.06 * noise.random()) for price in prices]
        date = datetime.date(2024, 1, 5) + datetime.timedelta(weeks=week)
        lines.append(f"{date}," + ",".join(f"{price:.2f}" for price in prices))
    Path(name).write_text("\n".join(lines) + "\n")


def command(*words: str) -> list[str]:
    return [PROGRAM, "experiment", *words, "--store", "store.db", "--format", "json"]


def spec(name: str, data: str = "prices.csv", **fields: object) -> list[str]:
    Path(f"{name}.json").write_text(json.dumps({"data": [data], **fields}))
    return [f"{name}.json", "--id", name]


def has_row(table: str, experiment: str) -> bool:
    with closing(sqlite3.connect("store.db")) as store:
        return store.execute(f"SELECT 1 FROM {table} WHERE experiment = ?", [experiment]).fetchone() is not None


def pause_when_stored(table: str, arguments: list[str]) -> None:
    with subprocess.Popen(command("run", *arguments, "--checkpoint-every", "0.1"), stdout=subprocess.DEVNULL) as run:
        while not has_row(table, arguments[-1]):
            assert run.poll() is None
            time.sleep(0.02)
        run.send_signal(signal.SIGTERM)


def write_store() -> None:
    write_prices("prices.csv", assets=8, weeks=60)
    write_prices("wide.csv", assets=2000, weeks=6)
    Path("bounds.csv").write_text("asset,min,max\nA0,10%,30%\nA1,,5%\n")
    mandate = spec("mandate", repetitions=2, options={"bounds": "bounds.csv"}, grid={"max-assets": [3, 5]})
    subprocess.check_output(command("run", *mandate))

    Path("team.json").write_text(json.dumps([{"algorithm": "ta"}, {"algorithm": "genpo", "population": 4}]))
    subprocess.check_output(command("run", *spec("traced", options={"team": "team.json", "trace": True, "epochs": 5})))

    wide = spec("retried", "wide.csv", options={"objective": "variance", "algorithm": "genpo", "max-assets": 3})
    subprocess.check_output(command("submit", *wide))
    assert subprocess.run(command("resume", "retried"), env=os.environ | SHORT_OF_MEMORY, check=False).returncode == 1
    subprocess.check_output(command("retry", "retried"))

    axis = list(range(1, 102))
    subprocess.check_output(command("submit", *spec("grid", grid={"epochs": axis, "patience": axis})))
    subprocess.check_output(command("cancel", "grid"))

    long = spec("paused", options={"algorithm": "ta", "thresholds": 100, "threshold-moves": 1_000_000})
    pause_when_stored("checkpoints", long)

    write_prices("hard.csv", assets=80, weeks=130)
    hard = {"algorithm": "exact", "objective": "variance", "max-short": 0.2, "max-assets": 25, "proof-nodes": 80_000}
    pause_when_stored("interims", spec("proof", "hard.csv", options=hard))


def printed_runs(experiment: str) -> list[dict[str, object]]:
    cells = json.loads(subprocess.check_output(command("results", experiment)))["cells"]
    return [{field: run[field] for field in ("seed", "value", "weights")} for cell in cells for run in cell["runs"]]


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    write_store()
    expected = {experiment: printed_runs(experiment) for experiment in ("mandate", "traced", "retried")}
    (FIXTURE / "expected.json").write_text(json.dumps(expected, indent=2) + "\n")
    with closing(sqlite3.connect("store.db")) as written:
        written.execute("PRAGMA wal_checkpoint(TRUNCATE)")
    shutil.copy("store.db", FIXTURE / "store.db")
