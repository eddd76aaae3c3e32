"""Replicates: where they run, how they are stopped, and what tables make of them."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from engine.refusal import Refusal
from engine.running.batch import Batch
from engine.running.runner import run_modules
from tests.support.microsim import CLOSED, SIMPLEST, named, plain, replicates, tavoria


@pytest.fixture
def country():
    with tavoria(persons=3000, replicates=3) as file:
        file.set_dimension("PERIOD", last=2004)
        yield file


def assert_same(first, second):
    assert first.keys() == second.keys()
    for name in first:
        assert np.array_equal(first[name], second[name], equal_nan=True), name


def children(parent="self"):
    tasks = Path(f"/proc/{parent}/task").glob("*/children")
    return {int(pid) for task in tasks for pid in task.read_text().split()}


def run_watched(file, watcher, **options):
    answers = {key: str(answer) for key, answer in named(options).items()}
    return run_modules(Batch.of(file._file, answers), (), watcher)


def test_the_seed_decides_the_results_and_the_workers_do_not(country):
    alone = replicates(country, workers=1)
    assert_same(alone, replicates(country, workers=2))
    assert not np.array_equal(alone["POP"][0], alone["POP"][1])
    assert not np.array_equal(alone["POP"], replicates(country, seed=2)["POP"])


def test_fewer_tables_or_years_change_no_population(country):
    everything = replicates(country, replicates=1)
    few = replicates(country, 2002, replicates=1, tables="none")
    assert few.keys() == {"POP", "POPREG", "BIRTHS", "BIRTHSREG", "DEATHS"}
    assert np.array_equal(few["BIRTHS"], everything["BIRTHS"][:, :3])


def test_a_cluster_gives_the_same_results_though_a_worker_is_killed(country):
    distributed = pytest.importorskip("distributed")
    options = {"replicates": 6, "persons": 8000, "tables": "fertility"}
    expected, killed = replicates(country, **options), []
    with (
        distributed.LocalCluster(
            n_workers=2,
            threads_per_worker=1,
            host="127.0.0.1",
            scheduler_port=0,
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            local_directory=os.getcwd(),
        ) as cluster,
    ):

        def kill_a_busy_worker(_doing, _share):
            busy = {each.name for each in cluster.scheduler.workers.values() if each.processing}
            if busy and not killed:
                killed.append(cluster.workers[min(busy)].pid)
                os.kill(killed[0], signal.SIGKILL)

        run_watched(country, kill_a_busy_worker, scheduler=cluster.scheduler_address, **options)
    store = country._file
    for number in range(6):
        with store.replicate(number + 1):
            births = store.read(store.variables["BIRTHSEDUC"])
        assert np.array_equal(births, expected["BIRTHSEDUC"][number])
    assert killed and b"127.0.0.1" not in country.path.read_bytes()


def test_the_wait_ends_when_no_worker_is_left(country, monkeypatch):
    distributed = pytest.importorskip("distributed")
    monkeypatch.setattr("engine.models.microsim.replicates.cluster.SECONDS_WITHOUT_WORKERS", 0.3)
    before = country.history()
    with distributed.LocalCluster(
        n_workers=1,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        scheduler_port=0,
        dashboard_address=None,
        worker_dashboard_address="127.0.0.1:0",
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        local_directory=os.getcwd(),
    ) as cluster:

        def stop_the_workers(doing, _share):
            if doing.startswith("Simulating"):
                cluster.scale(0)

        with pytest.raises(Refusal, match=r"All the workers of the cluster .* have stopped"):
            run_watched(
                country, stop_the_workers, scheduler=cluster.scheduler_address, replicates=50
            )
    assert country.history() == before


def test_an_address_in_the_file_is_never_used(country):
    with country._file.change("Sent by someone else") as change:
        change.put_record("option", "microsim.scheduler", "no address at all")
    assert country.run(options=named({"workers": 1}))[0].state == "done"


def test_an_address_that_is_none_is_refused(country):
    pytest.importorskip("distributed")
    with pytest.raises(Refusal, match="No dask scheduler answers at two://parts"):
        country.run(options=named({"scheduler": "two://parts"}))


def test_a_scheduler_needs_the_cluster_extra(country, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(Refusal, match=r"Install hostui\[cluster\]"):
        country.run(options=named({"scheduler": "unused"}))


@pytest.mark.parametrize("workers", [1, 2])
def test_cancelling_stops_the_workers_and_stores_nothing(country, workers):
    before, others, shares = country.history(), children(), []

    def cancel(_doing, share):
        shares.append(share)
        if share > 0:
            raise Refusal("Cancelled")

    with pytest.raises(Refusal, match="Cancelled"):
        run_watched(country, cancel, workers=workers, replicates=50)
    assert 0 < shares[-1] < 0.25 and children() <= others and country.history() == before


def test_a_worker_that_dies_is_reported(country):
    others = children()

    def kill_one(_doing, _share):
        if workers := children() - others:
            os.kill(min(workers), signal.SIGKILL)

    with pytest.raises(Refusal, match=r"was stopped.*microsim.workers=1"):
        run_watched(country, kill_one, workers=2, replicates=50)


SCRIPT = """
import hostui, signal
signal.signal(signal.SIGHUP, lambda *_: None)  # As the menus do.
print("started")
hostui.open("plain.host").run(options={"microsim.workers": 2, "microsim.replicates": 2})
"""


def script_with_workers(**options):
    plain(last=2000, tables="none", **options).close()
    Path("script.py").write_text(SCRIPT)
    script = subprocess.Popen(
        [sys.executable, "script.py"], stdout=subprocess.PIPE, text=True, start_new_session=True
    )
    while script.poll() is None and len(workers := serving(children(script.pid))) < 2:
        time.sleep(0.01)
    return script, workers


def serving(pids):
    found = []
    for pid in pids:
        with suppress(OSError):
            if b"serve()" in Path(f"/proc/{pid}/cmdline").read_bytes():
                found.append(pid)
    return found


def test_a_script_with_no_main_guard_runs_once_and_outlives_a_hang_up():
    script, _ = script_with_workers(persons=100)
    os.killpg(script.pid, signal.SIGHUP)
    assert script.communicate()[0] == "started\n" and script.returncode == 0


def test_a_killed_program_leaves_no_worker():
    script, workers = script_with_workers(persons=1_000_000)
    script.kill()
    script.communicate()
    deadline = time.monotonic() + 30
    while serving(workers) and time.monotonic() < deadline:
        time.sleep(0.01)
    assert not serving(workers)


def test_any_table_has_the_mean_and_its_coefficient_of_variation(country):
    each = replicates(country)
    country.run(options=named({"workers": 1}))
    births = each["BIRTHS"].sum(axis=(2, 3))
    table = country.table("BIRTHS", measure="spread", at={"DISTRICT": "total", "SEX": "total"})
    deviation = births.std(axis=0, ddof=1)
    expected = [births.mean(axis=0), deviation / births.mean(axis=0), deviation / np.sqrt(3)]
    assert pytest.approx(np.array(expected)) == table.to_frame().to_numpy().T

    fertility = (each["BIRTHSAGE"] / each["WOMENYEARS"]).sum(axis=-1)  # A formula variable.
    errors = country.table("SIMTFR", measure="spread").to_frame().iloc[:, 2]
    assert errors.to_numpy() == pytest.approx(fertility.std(axis=0, ddof=1) / np.sqrt(3))


def test_a_national_mean_is_the_same_by_way_of_districts_or_regions(country):
    country.run(options=named({"workers": 1}))
    by_district = country.table("STUNTED", at={"DISTRICT": "total"}).to_frame()
    by_region = country.table("STUNTEDREG", at={"REGION": "total"}).to_frame()
    assert by_district.to_numpy() == pytest.approx(by_region.to_numpy())


def test_a_difference_has_the_standard_error_of_its_pairs():
    with (
        plain(persons=2000, replicates=4, tables="none") as base,
        base.save_as("more.host") as more,
    ):
        more.set("TFR", 3.5, period=2000)
        pairs = (replicates(more)["BIRTHS"] - replicates(base)["BIRTHS"]).sum(axis=(2, 3))
        for file in (base, more):
            file.run(options=named({"workers": 1}))
        table = base.table("BIRTHS", compare=more, measure="difference", at={"SEX": "total"})
    expected = [pairs.mean(axis=0), pairs.std(axis=0, ddof=1) / 2]
    assert pytest.approx(np.array(expected)) == table.to_frame().to_numpy().T


def test_common_random_numbers_cut_the_variance_of_a_difference_in_births():
    options = {"persons": 3000, "replicates": 5, "tables": "none", "child_mortality": "off"}
    with tavoria(**options, **CLOSED) as base, base.save_as("universal.host") as universal:
        universal.tool("universal-primary")
        first, second = (replicates(f, 2030)["BIRTHS"].sum(axis=(2, 3)) for f in (base, universal))
    paired, apart = (second - first).var(axis=0), first.var(axis=0) + second.var(axis=0)
    assert apart[20:].sum() / paired[20:].sum() > 5


def test_a_run_too_large_for_memory_is_refused_with_a_size_that_fits(monkeypatch):
    monkeypatch.setattr(
        "engine.models.microsim.replicates.dispatch.free_memory", lambda: 110 * 2**20
    )
    with plain(persons=5_000_000, tables="none", **SIMPLEST) as file:
        with pytest.raises(Refusal, match=r"5,000,000 persons would need about") as refusal:
            file.run()
        fitting = str(refusal.value).split("microsim.persons to ")[1].split()[0]
        assert file.run(options=named({"persons": fitting.replace(",", "")}))[0].state == "done"


def test_a_population_that_would_explode_is_refused_whatever_the_machine():
    with plain(last=2249, persons=100_000, tables="none") as file:
        file.set("TFR", 14, period=2000)
        with pytest.raises(Refusal, match="100,000 persons would need"):
            file.run()


def test_too_many_replicates_to_keep_are_refused(country, monkeypatch):
    monkeypatch.setattr(
        "engine.models.microsim.replicates.dispatch.free_memory", lambda: 120 * 2**20
    )
    with pytest.raises(Refusal, match=r"The results would need .* or fewer replicates"):
        country.run(options=named({"replicates": 200}))


@pytest.mark.parametrize(("count", "errors"), [(2, "12.7"), (3, "4.3"), (10, "2.3")])
def test_a_table_says_how_many_standard_errors_make_a_range(count, errors):
    with plain(last=2000, persons=100, replicates=count, tables="none") as file:
        file.run(options=named({"workers": 1}))
        with file.save_as("other.host") as other:
            difference = file.table("BIRTHS", compare=other, measure="difference")
        for table in (difference, file.table("BIRTHS", measure="spread")):
            note = f"With {count} replicates, a 95% range is {errors} standard errors"
            assert note in " ".join(str(table).split())
