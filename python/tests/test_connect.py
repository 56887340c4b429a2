"""Against a real Spark Connect server on loopback, whose executors are processes of their own."""

import json
import os
import signal
import sys
import threading
import time
import traceback
import warnings
from unittest import mock

import pandas as pd
import pytest

import tailtrim
from conftest import BRISK, ENVIRONMENT, EXAMPLE, STUDY, hajek, run, slow_rows
from connect_server import ConnectServer
from tailtrim import _connect

pytestmark = pytest.mark.connect

KNOWN = {"outcome": "y", "treatment": "d", "propensity": "p", "estimators": "hajek"}
EXPECTED = pytest.approx(hajek(pd.read_csv(EXAMPLE)), rel=1e-10)
# Leaves a file in the executors' temporary folder each time that it is computed.
TRACE = "length(reflect('java.io.File', 'createTempFile', '{}', '.trace'))"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("connect")


@pytest.fixture(scope="module")
def server(folder):
    """Its settings only make it small, and give it storage that this client lacks."""
    (folder / "store").mkdir()
    settings = {
        "spark.executor.extraJavaOptions": f"{BRISK} -Djava.io.tmpdir={folder}",
        # Each executor can cache about 7 MB.
        "spark.memory.fraction": "0.01",
        "spark.hadoop.fs.viewfs.mounttable.server.link./store": (folder / "store").as_uri(),
    }
    with ConnectServer("local-cluster[2,1,1024]", folder, settings, ENVIRONMENT) as started:
        yield started


@pytest.fixture(scope="module")
def remote(server):
    with server.session() as session:
        yield session


@pytest.fixture(scope="module")
def parquet(folder):
    path = folder / "example.parquet"
    pd.read_csv(EXAMPLE).to_parquet(path)
    return str(path)


def findings(result):
    return {**result.to_dict(), "started": None, "seconds": None}


def test_the_digits_warnings_and_scores_are_those_of_a_classic_session(
    spark, remote, parquet, tmp_path
):
    def outcome_in(session, output):
        with warnings.catch_warnings(record=True) as caught:
            warnings.simplefilter("always")
            result = tailtrim.estimate(
                session.read.parquet(parquet), **STUDY, id="id", output=output, scores=True
            )
        assert json.loads((output / "result.json").read_text()) == result.to_dict()
        ours = [w for w in caught if w.category is tailtrim.TailtrimWarning]
        assert {warning.filename for warning in ours} == {__file__}
        scores = pd.read_parquet(output / "scores.parquet").sort_values("id").to_dict("list")
        assert len(scores["z"]) == 2000
        return findings(result), [str(warning.message) for warning in ours], scores

    assert outcome_in(remote, tmp_path / "remote") == outcome_in(spark, tmp_path / "classic")
    assert {path.name for path in tmp_path.iterdir()} == {"remote", "classic"}
    assert remote.catalog.listTables() == []


@pytest.mark.parametrize(
    ("count", "options"),
    [
        pytest.param(1_000_000, {"estimators": "hajek"}, id="rows that spill to disk"),
        pytest.param(
            2000,
            {"estimators": "aipw", "learner": "boosted", "folds": 2, "cluster": "id % 50"},
            id="the learner and clusters",
        ),
        pytest.param(
            2000,
            {"estimators": "hajek", "by": "quantiles(x, 2)", "quantiles": [0.5]},
            id="quantiles of a covariate and of the outcome",
        ),
        pytest.param(2000, {"estimators": "hajek", "imputation": "id % 2 + 1"}, id="imputations"),
        pytest.param(
            30_000,
            {"covariates": ["x", "shop"], "estimators": "adaptive", "adapt": "never"},
            id="a large category",
        ),
    ],
)
def test_heavier_work_gives_the_same_digits_too(spark, remote, count, options):
    def findings_in(session):
        rows = session.range(0, count, 1, 2).selectExpr(
            "id", "sin(id) x", "int(sin(id) + 2 * cos(7 * id) > 0) d", "sin(id) + cos(3 * id) y"
        )
        rows = rows.selectExpr("*", "concat('shop ', id % 2500) shop")
        study = {"outcome": "y", "treatment": "d", "covariates": "x", **options}
        return findings(tailtrim.estimate(rows, **study))

    assert findings_in(remote) == findings_in(spark)


def test_the_rows_are_read_once(remote, folder):
    rows = remote.range(0, 100, 1, 1).selectExpr(
        "id % 2 d", "0.5D p", f"if(id = 0, {TRACE.format('once')}, id) y"
    )
    tailtrim.estimate(rows, **KNOWN)
    assert len(list(folder.glob("once*.trace"))) == 1


def test_the_callers_cache_and_odd_names_are_left_alone(remote, parquet):
    rows = remote.read.parquet(parquet).selectExpr("y", "d", "p", "x1 a", "x2 a", "x3 `A.b`")
    rows.cache()
    assert tailtrim.estimate(rows, **KNOWN).headline.estimate == EXPECTED
    assert rows.storageLevel.useMemory
    rows.unpersist(blocking=True)


@pytest.mark.parametrize(
    ("column", "options", "kind"),
    [
        pytest.param("1", {"outcome": "yy"}, tailtrim.UsageError, id="a name"),
        pytest.param("1", {"where": "d = 1"}, tailtrim.DataError, id="on the driver"),
        pytest.param(
            "if(id < 9, array(x1), array(x1, x2))",
            {"covariates": "z"},
            tailtrim.TailtrimError,
            id="an array of another length",
        ),
        pytest.param(
            "string(id + x1)", {"treatment": "z"}, tailtrim.DataError, id="ours, in a task"
        ),
        pytest.param("1 / (id - 7)", {"outcome": "z"}, tailtrim.DataError, id="Spark's, in a task"),
    ],
)
def test_errors_are_those_of_a_classic_session(spark, remote, parquet, column, options, kind):
    def error_in(session):
        rows = session.read.parquet(parquet).selectExpr("*", f"{column} as z")
        with pytest.raises(kind) as raised:
            tailtrim.estimate(rows, **{**STUDY, **options})
        assert "Exception" not in "".join(traceback.format_exception(raised.value))
        return raised.type, str(raised.value)

    assert error_in(remote) == error_in(spark)


def test_an_interrupt_cancels_the_jobs_and_frees_the_cache(server, remote):
    slow = slow_rows(remote)
    ended = threading.Event()

    def interrupt_once_cached():
        until(lambda: ended.is_set() or server.status("storage/rdd"))
        if not ended.is_set():
            os.kill(os.getpid(), signal.SIGINT)

    assert until(lambda: not server.status("storage/rdd"))
    theirs = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Thread(target=interrupt_once_cached).start()
        with pytest.raises(KeyboardInterrupt):
            tailtrim.estimate(slow, outcome="y", treatment="d", covariates="x")
    finally:
        ended.set()
        signal.signal(signal.SIGINT, theirs)

    assert until(lambda: not server.status("storage/rdd"))
    assert until(lambda: not any(e["activeTasks"] for e in server.status("executors")))
    assert not server.status("jobs?status=running")
    assert remote.catalog.listTables() == []


def until(condition):
    """Spark's status pages lag behind its work."""
    return any(condition() or time.sleep(0.1) for _ in range(600))


@pytest.mark.parametrize("upload", [PermissionError("Jars are not allowed."), None])
def test_a_server_that_refuses_or_ignores_the_jar_is_told_apart(server, parquet, upload):
    with (
        server.session() as session,
        mock.patch.object(session, "addArtifacts", side_effect=upload),
    ):
        with pytest.raises(tailtrim.UsageError, match="dedicated access mode") as raised:
            tailtrim.estimate(session.read.parquet(parquet), **KNOWN)
        assert str(upload or "DATA_SOURCE_NOT_FOUND") in str(raised.value)


def test_a_session_that_has_ended_is_not_blamed_on_the_kind_of_compute(server, parquet):
    with server.session() as session:
        rows = session.read.parquet(parquet)
    with pytest.raises(tailtrim.TailtrimError, match="Spark Connect server failed") as raised:
        tailtrim.estimate(rows, **KNOWN)
    assert raised.type is tailtrim.TailtrimError


def test_a_folder_that_the_server_cannot_see_is_written_here(remote, parquet, tmp_path):
    rows = remote.read.parquet(parquet)
    with mock.patch.object(_connect, "shares_folder", return_value=False):
        with pytest.raises(tailtrim.UsageError, match="cannot see"):
            tailtrim.estimate(rows, **KNOWN, output=tmp_path, scores=True)
        result = tailtrim.estimate(rows, **KNOWN, output=tmp_path)
        with pytest.raises(tailtrim.UsageError, match="already holds"):
            tailtrim.estimate(rows, **{**KNOWN, "outcome": "unread"}, output=tmp_path)
    assert tailtrim.Result.load(tmp_path) == result
    assert _connect.call(remote, "sees", file=str(tmp_path / "absent")).get() is False


def test_a_notebook_on_connect_takes_every_kind_of_data(server, folder, tmp_path):
    (folder / "store/good.csv").write_text(EXAMPLE.read_text())
    (folder / "store/bad.csv").write_text(EXAMPLE.read_text() + "1,2\n")
    script = f"""
import pandas, pyspark, tailtrim
from pyspark.sql import SparkSession
from tailtrim.ml import TailtrimEstimator, TailtrimModel

spark = SparkSession.builder.getOrCreate()
frame = pandas.read_csv({str(EXAMPLE)!r})
rows = spark.createDataFrame(frame)
for data in (frame, {str(EXAMPLE)!r}, rows, "viewfs://server/store/good.csv"):
    result = tailtrim.estimate(data, **{KNOWN})
    print(result.headline.estimate)
result.save("here")
result.save("viewfs://server/store/there")
assert tailtrim.Result.load("here") == result
assert pyspark.SparkContext._active_spark_context is None and rows.count() == 2000

stage = TailtrimEstimator(**{STUDY})
for refused in (
    lambda: tailtrim.estimate("viewfs://server/store/bad.csv", **{KNOWN}),
    lambda: stage.fit(rows),
    lambda: stage.save("stage"),
    lambda: TailtrimModel.load("model"),
):
    try:
        refused()
    except tailtrim.TailtrimError as error:
        print(type(error).__name__, error)
"""
    lines = run(sys.executable, "-c", script, cwd=tmp_path, SPARK_REMOTE=server.url).stdout
    *estimates, bad_line, fit, save, load = lines.splitlines()
    assert [float(line) for line in estimates] == [EXPECTED] * 4
    assert bad_line.replace(",", "").startswith("DataError Line 2002 of bad.csv has 2 fields")
    assert fit == save == load
    assert fit.startswith("UsageError tailtrim's pipeline stages need a classic Spark session")
    assert [path.name for path in tmp_path.iterdir()] == ["here"]
    assert (folder / "store/there/result.json").read_text() == (
        tmp_path / "here/result.json"
    ).read_text()
