from __future__ import annotations

import os
from typing import Iterator

import pandas as pd
import pytest
from support import EXAMPLES, read_prices

import actorportfolio as ap


def pytest_configure(config: pytest.Config) -> None:
    config.addinivalue_line("filterwarnings", "error::actorportfolio.ActorPortfolioWarning")


@pytest.fixture(scope="session", autouse=True)
def own_store(tmp_path_factory: pytest.TempPathFactory) -> Iterator[None]:
    """No test touches the user's store, or the user's server."""
    os.environ["ACTORPORTFOLIO_STORE"] = str(tmp_path_factory.mktemp("store") / "store.db")
    for name in ("ACTORPORTFOLIO_URL", "ACTORPORTFOLIO_TOKEN"):
        os.environ.pop(name, None)
    yield
    ap.close()


@pytest.fixture
def prices() -> pd.DataFrame:
    return read_prices(EXAMPLES / "prices.csv")
