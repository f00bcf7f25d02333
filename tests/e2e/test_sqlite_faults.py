"""What an operator or a disk does to the SQLite store while the daemon runs."""

import re
import shutil
import signal
import sqlite3
import subprocess
import threading
from contextlib import closing
from pathlib import Path

import harness
from contract import check_report
from faulty_disk import FaultyDisk
from harness import PATIENCE, wait_for
from instances import small

MANUAL = Path(__file__).parents[2] / "docs" / "operations.md"


class StoreTest(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.state = self.folder / "state"

    def check_only_calls_are_ready(self, daemon, words):
        wait_for(lambda: daemon.get("/readyz").status == 503, "/readyz to notice")
        self.assertIn(words, daemon.get("/readyz").json["detail"])
        self.assertEqual(daemon.get("/readyz?for=jobs").problem, (503, "store_unavailable"))
        self.assertEqual(daemon.get("/readyz?for=calls").status, 200)
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)

    def check_recovers(self, daemon):
        wait_for(lambda: daemon.get("/readyz").status == 200, "/readyz to recover")
        check_report(small(), daemon.wait_for_job(daemon.submit(small()))["report"])


class Readiness(StoreTest):
    def test_a_file_of_leases_that_cannot_be_opened(self):
        """A folder in its place stops root too."""
        (self.state / "jobs.leases").mkdir(parents=True)
        daemon = self.start()
        self.check_only_calls_are_ready(daemon, "jobs.leases")
        self.assertEqual(self.start("--role", "api").get("/readyz").status, 200)
        (self.state / "jobs.leases").rmdir()
        self.check_recovers(daemon)

    def test_a_state_folder_that_has_gone_takes_no_job_until_it_is_back(self):
        daemon = self.start()
        earlier = daemon.wait_for_job(daemon.submit(small()))
        self.state.rename(self.folder / "elsewhere")
        self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))
        self.check_only_calls_are_ready(daemon, "jobs.db is no longer")
        self.assertEqual(daemon.job(earlier["id"]), earlier)
        (self.folder / "elsewhere").rename(self.state)
        self.check_recovers(daemon)

    def test_a_side_file_that_was_removed_takes_no_job_and_a_restart_keeps_the_others(self):
        accepted = []
        for name in "jobs.db-wal", "jobs.db-shm":
            daemon = self.start("--role", "api")
            accepted.insert(0, daemon.submit(small()))
            (self.state / name).unlink()
            self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))
            daemon.stop()
        listed = self.start("--role", "api").get("/v1/jobs").json["jobs"]
        self.assertEqual([job["id"] for job in listed], accepted)

    def test_a_database_put_in_place_of_a_running_one_is_not_mixed_with_it(self):
        other = self.start("--role", "api", "--state-dir", self.folder / "other")
        job = other.submit(small())
        other.stop()
        daemon = self.start("--role", "api")
        daemon.submit(small())
        (self.folder / "other" / "jobs.db").rename(self.state / "jobs.db")
        self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))
        daemon.stop()
        listed = self.start("--role", "api").get("/v1/jobs").json["jobs"]
        self.assertEqual([each["id"] for each in listed], [job])

    def test_a_disk_that_fails_only_to_sync(self):
        disk = FaultyDisk(self.folder)
        daemon = self.start(env=disk.env)
        daemon.wait_for_job(daemon.submit(small()))
        disk.fail()
        self.assertEqual(daemon.post("/v1/jobs", small()).problem, (503, "store_unavailable"))
        self.check_only_calls_are_ready(daemon, "I/O error")
        disk.mend()
        self.check_recovers(daemon)
        daemon.wait_for_metric("mkpd_jobs", 2)

    def test_readiness_for_calls_is_not_claimed_by_mistake(self):
        worker = self.start("--role", "worker")
        self.assertEqual(worker.get("/readyz?for=calls").problem, (404, "wrong_role"))
        self.assertEqual(worker.get("/readyz?for=call").problem, (422, "invalid_option"))


class Stopping(StoreTest):
    def test_a_second_signal_ends_the_wait_for_a_stalled_disk(self):
        disk = FaultyDisk(self.folder)
        daemon = self.start(env=disk.env)
        job = daemon.wait_for_job(daemon.submit(small()))
        disk.stall()
        self.addCleanup(disk.mend)
        self.addCleanup(daemon.send("POST", "/v1/jobs", small()).close)
        disk.wait_for_a_sync()
        daemon.process.send_signal(signal.SIGTERM)
        wait_for(lambda: daemon.log("stopping"), "the first signal to be taken")
        self.assertEqual(daemon.stop(), 0)
        self.assertEqual(self.start().job(job["id"]), job)

    def test_a_signal_ends_a_start_that_waits_for_a_stalled_disk(self):
        disk = FaultyDisk(self.folder)
        disk.stall()
        self.addCleanup(disk.mend)
        daemon = self.launch(["--listen", "127.0.0.1:0", *self.store_flags()], env=disk.env)
        disk.wait_for_a_sync()
        self.assertEqual(daemon.stop(), 0)
        self.check_recovers(self.start())


class Backup(StoreTest):
    def run_from_manual(self, word):
        blocks = re.findall(r"^```sh\n(.*?)^```", MANUAL.read_text(), re.M | re.S)
        script, = [block for block in blocks if word in block]
        subprocess.run(["sh", "-ec", script], cwd=self.state, check=True, timeout=PATIENCE)

    def test_the_manual_s_backup_under_load_restores_every_job_accepted_before_it(self):
        """The store is made large, so that copying it outlasts any pause between two writes."""
        daemon, accepted, enough = self.start(), [], threading.Event()
        finished = daemon.wait_for_job(daemon.submit(small()))
        with closing(sqlite3.connect(self.state / "jobs.db", PATIENCE)) as database:
            database.execute("CREATE TABLE ballast AS SELECT zeroblob(80000000)")

        def submit():
            while not enough.is_set() and len(accepted) < 2000:
                accepted.append(daemon.submit(small()))

        def write_as_many_running_jobs_do():
            with closing(sqlite3.connect(self.state / "jobs.db", PATIENCE)) as database:
                database.execute("PRAGMA synchronous = OFF")
                while not enough.wait(0.001):
                    with database:
                        database.execute("UPDATE jobs SET revision = revision + 1 WHERE id = ?",
                                         [finished["id"]])

        clients = [self.threads(1).submit(load) for load in (submit, write_as_many_running_jobs_do)]
        self.addCleanup(enough.set)
        wait_for(lambda: len(accepted) >= 10, "some jobs")
        before = list(accepted)
        self.run_from_manual("VACUUM INTO")
        enough.set()
        for client in clients:
            client.result()
        later = daemon.submit(small())
        daemon.kill()

        copy = self.state / "backup.db"
        self.assertEqual(copy.stat().st_mode & 0o077, 0)
        with closing(sqlite3.connect(shutil.copy(copy, self.folder))) as database:
            self.assertEqual(database.execute("PRAGMA integrity_check").fetchall(), [("ok",)])
        self.run_from_manual("jobs.db-wal")
        daemon = self.start()
        self.assertEqual(daemon.job(finished["id"]), finished)
        self.assertEqual(daemon.get("/v1/jobs/" + later).status, 404)
        for job in before:
            check_report(small(), daemon.wait_for_job(job)["report"])
