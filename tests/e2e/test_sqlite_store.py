"""What is particular to the SQLite store: its place, its schema and its disk."""

import resource
import shutil
import sqlite3
import subprocess
from contextlib import closing
from pathlib import Path

import harness
from contract import check_report
from harness import wait_for
from instances import ENDLESS, small

# Written by the first release, which was killed with one job running. Never make it again.
VERSION_1 = Path(__file__).parent / "stored" / "version-1.db"


def leave_room(daemon, size):
    """To the daemon, a limit on the size of its files is a disk that fills up."""
    resource.prlimit(daemon.pid, resource.RLIMIT_FSIZE, (size, resource.RLIM_INFINITY))


class SqliteStore(harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.database = self.folder / "state" / "jobs.db"

    def execute(self, script):
        self.database.parent.mkdir(exist_ok=True)
        with closing(sqlite3.connect(self.database)) as database:
            database.executescript(script)

    def test_the_place_is_the_flag_s_else_systemd_s_else_the_xdg_one(self):
        variables = {}
        for name, value, expected in [
            ("HOME", "home", "home/.local/state/mkpd"),
            ("XDG_STATE_HOME", "xdg", "xdg/mkpd"),
            ("STATE_DIRECTORY", "first:/second", "first"),
            ("MKPD_STATE_DIR", "it's ?#%", "it's ?#%"),
        ]:
            variables[name] = f"{self.folder}/{value}"
            daemon = self.launch(["--listen", "127.0.0.1:0", "--workers", 1], env=variables)
            daemon.wait_until_listening()
            database = self.folder / expected / "jobs.db"
            self.assertEqual(daemon.log()[0]["store"], str(database.resolve()))
            for path in database.parent, *database.parent.iterdir():
                self.assertEqual(path.stat().st_mode & 0o077, 0, path)

    def test_a_stored_database_of_version_1_is_read_and_its_jobs_resume(self):
        self.database.parent.mkdir()
        shutil.copy(VERSION_1, self.database)
        daemon = self.start("--job-ttl", "1e9")
        ids = [job["id"] for job in reversed(daemon.get("/v1/jobs").json["jobs"])]
        finished, cancelled, interrupted, queued = map(daemon.wait_for_job, ids)
        self.assertEqual((finished["state"], finished["report"]["lower_bound"]), ("finished", 55))
        self.assertEqual((cancelled["state"], cancelled["report"]), ("cancelled", None))
        self.assertEqual((interrupted["state"], interrupted["attempts"]), ("finished", 2))
        self.assertEqual(queued["report"]["packing"]["knapsacks"][0]["items"], ["pump"])
        body = b'{"profits": [10, 30, 25], "weights": [48, 30, 42], "capacities": [45, 40]}'
        self.assertEqual(daemon.submit(body, "task=solve", {"Idempotency-Key": "a"}), ids[0])

    def check_refused_untouched(self, words):
        before = self.database.read_bytes()
        status, message = self.refusal()
        self.assertEqual(status, 1)
        self.assertIn(words, message)
        self.assertEqual(self.database.read_bytes(), before)

    def test_a_newer_schema_is_refused_untouched(self):
        self.start().stop()
        self.execute("PRAGMA user_version = 2")
        self.check_refused_untouched("schema version 2, newer than")

    def test_a_newer_schema_still_in_the_write_ahead_log_is_refused_untouched(self):
        daemon = self.start("--role", "api")
        self.execute("PRAGMA user_version = 2")
        daemon.kill()
        log = self.database.with_name("jobs.db-wal")
        before = log.read_bytes()
        self.check_refused_untouched("schema version 2, newer than")
        self.assertEqual(log.read_bytes(), before)

    def test_a_file_that_is_not_a_job_store_is_refused_untouched(self):
        self.execute("CREATE TABLE recipes (name)")
        self.check_refused_untouched("not a job store")
        self.database.write_text("shopping list\n" * 100)
        self.check_refused_untouched("not a database")

    def test_a_full_disk_refuses_new_jobs_clearly_and_loses_none(self):
        daemon, accepted = self.start("--role", "api"), []
        leave_room(daemon, 1_000_000)
        while (reply := daemon.post("/v1/jobs", small() | {"meta": "x" * 100_000})).status == 202:
            accepted.append(reply.json["id"])
            self.assertLess(len(accepted), 30)
        self.assertEqual(reply.problem, (503, "disk_full"))
        self.assertEqual(daemon.job(accepted[-1])["state"], "queued")
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
        leave_room(daemon, resource.RLIM_INFINITY)
        accepted.append(daemon.submit(small()))
        daemon.kill()

        daemon = self.start()
        self.assertEqual([job["id"] for job in daemon.get("/v1/jobs").json["jobs"]], accepted[::-1])
        for job in accepted:
            check_report(small(), daemon.wait_for_job(job)["report"])

    def test_jobs_cannot_fill_a_disk_so_far_that_they_cannot_be_deleted(self):
        self.database.parent.mkdir()
        on_small_disk = ["unshare", "--map-root-user", "--mount", "sh", "-c",
                         'mount -t tmpfs -o size=6m none "$0" && exec "$@"', self.database.parent]
        if subprocess.run([*on_small_disk, "true"], capture_output=True).returncode:
            self.skipTest("needs a mount namespace")
        daemon, accepted = self.start("--role", "api", launcher=on_small_disk), []
        for padding in 200_000, 20_000:
            padded = small() | {"meta": "x" * padding}
            while (reply := daemon.post("/v1/jobs", padded)).status == 202:
                accepted.append(reply.json["id"])
            self.assertEqual(reply.problem, (503, "disk_full"))
        for job in accepted:
            self.assertEqual(daemon.request("DELETE", "/v1/jobs/" + job).status, 204)
        wait_for(lambda: daemon.post("/v1/jobs", padded).status == 202, "room")

    def test_a_result_that_finds_the_disk_full_is_stored_once_there_is_room(self):
        daemon = self.start()
        job = daemon.submit_endless(time_limit=2)
        daemon.wait_for_job(job, lambda job: job["started_at"])
        leave_room(daemon, 0)
        daemon.wait_for_metric("mkpd_workers_busy", 0)
        self.assertEqual(daemon.job(job)["state"], "running")
        leave_room(daemon, resource.RLIM_INFINITY)
        ended = daemon.wait_for_job(job)
        self.assertEqual((ended["state"], ended["attempts"]), ("finished", 1))
        check_report(ENDLESS, ended["report"])

    def test_a_store_that_blocks_holds_up_only_the_job_routes(self):
        daemon = self.start()
        wait_for(lambda: daemon.workers("calls"), "the worker")
        with closing(sqlite3.connect(self.database, timeout=harness.PATIENCE)) as other:
            other.execute("BEGIN IMMEDIATE")
            submission = daemon.send("POST", "/v1/jobs", small())
            self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
            self.assertEqual(daemon.get("/healthz").status, 200)
        self.assertEqual(daemon.receive(submission).status, 202)

    def test_a_store_that_fails_is_not_ready_and_recovers_without_a_restart(self):
        daemon = self.start()
        self.execute("ALTER TABLE jobs RENAME TO elsewhere")
        self.assertEqual(daemon.get("/v1/jobs").problem, (503, "store_unavailable"))
        wait_for(lambda: daemon.get("/readyz").status == 503, "/readyz to notice")
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)
        self.execute("ALTER TABLE elsewhere RENAME TO jobs")
        wait_for(lambda: daemon.get("/readyz").status == 200, "/readyz to recover")
        self.assertEqual(daemon.wait_for_job(daemon.submit(small()))["state"], "finished")
