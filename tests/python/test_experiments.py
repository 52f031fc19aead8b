from __future__ import annotations

import pathlib
import shutil
from typing import Any

import pandas as pd
import pytest
from support import ENDLESS, EXAMPLES, eventually, printed, timeless

import actorportfolio as ap

STUDY = """
// The same experiment as the arguments of the tests give. "data": ["absent.csv"]
{
  "name": "a // b", "data": ["../prices.csv"], "seed": 5, "repetitions": 3,
  "options": { "epochs": 5 },
  "grid": { "algorithm": ["saipo", "genpo"], "holdings": ["held/now.csv", null], },
}
"""


@pytest.fixture
def study(tmp_path: pathlib.Path) -> pathlib.Path:
    shutil.copy(EXAMPLES / "prices.csv", tmp_path)
    (tmp_path / "study" / "held").mkdir(parents=True)
    (tmp_path / "study" / "held" / "now.csv").write_text("asset,weight\nBAN1,1\n")
    (tmp_path / "study" / "study.json").write_text(STUDY)
    return tmp_path / "study" / "study.json"


def runs_of(results: dict[str, Any]) -> list[Any]:
    return [timeless(cell["runs"]) for cell in results["cells"]]


def test_arguments_and_files_give_the_command_lines_runs(prices: pd.DataFrame, study: pathlib.Path) -> None:
    grid: dict[str, list[Any]] = {"algorithm": ["saipo", "genpo"], "holdings": [{"BAN1": 1.0}, None]}

    from_arguments = ap.run_experiment(prices, grid=grid, repetitions=3, seed=5, epochs=5)
    from_file = ap.run_experiment(study)

    assert runs_of(from_arguments.json) == runs_of(from_file.json) == runs_of(printed("experiment", "run", study))


def test_results_are_tidy_tables(prices: pd.DataFrame) -> None:
    results = ap.run_experiment(prices, grid={"epochs": range(2, 5, 2)}, repetitions=3, algorithm="genpo", name="tidy")

    assert list(results.runs.groupby("epochs")["sharpe"].max()) == list(results.cells["best_sharpe"])
    assert list(results.runs["result_epochs"]) == [2, 2, 2, 4, 4, 4]
    assert results.weights.sum(axis="columns").round(9).eq(1).all() and len(results.weights) == 6
    assert set(results.friedman["cell"]) == {0, 1} and results.failures.empty
    assert "Experiment: tidy" in results.to_html()


def test_an_experiment_is_steered_by_its_id(prices: pd.DataFrame) -> None:
    endless: dict[str, Any] = {**ENDLESS}
    ap.submit(prices, id="steered", **endless)
    experiment = ap.experiment("steered")
    eventually(lambda: ap.nodes()["busy_threads"].sum() > 0)

    assert experiment.pause().status == experiment.wait().status == "paused"
    assert ap.experiments(limit=1).loc["steered", "status"] == "paused"
    with pytest.raises(ap.InputError, match="has not ended"):
        experiment.delete()
    assert experiment.resume().is_going
    assert experiment.cancel().status == "cancelled"
    with pytest.raises(ap.ExperimentError, match="steered is cancelled after 0 of 1 runs"):
        ap.run_experiment(prices, id="steered", **endless)
    experiment.delete()
    with pytest.raises(ap.NotFoundError, match="There is no experiment 'steered'"):
        ap.experiment("steered")


@pytest.mark.filterwarnings("ignore:These results are partial", "ignore:Some proofs have not ended")
def test_a_cancelled_proof_has_its_answer_so_far(prices: pd.DataFrame) -> None:
    experiment = ap.submit(prices, algorithm="exact", objective="cvar", max_assets=14, max_short="30%", patience=1)
    eventually(lambda: not experiment.results().unfinished.empty)
    experiment.cancel()
    results = experiment.results()

    assert results.runs.empty and results.unfinished["bound"][0] < results.unfinished["value"][0]
    assert results.unfinished_weights.sum(axis="columns").round(9).tolist() == [1]


def test_ctrl_c_before_a_submission_spares_the_holder_of_its_id(
    prices: pd.DataFrame, monkeypatch: pytest.MonkeyPatch,
) -> None:
    def interrupt(*arguments: Any) -> None:
        raise KeyboardInterrupt

    endless: dict[str, Any] = {**ENDLESS}
    holder = ap.submit(prices, id="taken", **endless)
    monkeypatch.setattr("actorportfolio.client.experiment_form", interrupt)
    with pytest.raises(KeyboardInterrupt):
        ap.run_experiment(prices, id="taken")

    assert holder.status().is_going
    holder.cancel()


def test_a_bad_experiment_is_explained(prices: pd.DataFrame, study: pathlib.Path) -> None:
    with pytest.raises(ap.InputError, match="Put 'repetitions' in the file"):
        ap.submit(study, repetitions=2)
    with pytest.raises(ap.InputError, match="'algorithm' takes a list"):
        ap.submit(prices, grid={"algorithm": "saipo"})
    study.write_text('{\n  "data": ["prices.csv"\n}')
    with pytest.raises(ap.InputError, match="study.json: Line 3"):
        ap.submit(study)
