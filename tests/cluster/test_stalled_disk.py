"""The waits that run their full length when the SQLite store does not answer."""

import fcntl
import os

import harness
from faulty_disk import FaultyDisk
from harness import wait_for
from instances import small


class StalledDisk(harness.DaemonTest):
    def test_it_is_reported_holds_no_queue_and_does_not_keep_the_daemon_from_stopping(self):
        disk = FaultyDisk(self.folder)
        daemon, stopping = self.start(env=disk.env), self.start(
            "--state-dir", self.folder / "other", env=disk.env)
        job = daemon.wait_for_job(daemon.submit(small()))["id"]
        self.addCleanup(disk.mend)
        submissions = []
        for node in daemon, stopping:
            disk.stall()
            submissions.append(node.send("POST", "/v1/jobs", small()))
            self.addCleanup(submissions[-1].close)
            disk.wait_for_a_sync()
        behind = daemon.send("GET", "/v1/jobs/" + job)

        self.assertEqual(stopping.stop(), 0)
        self.assertIn("job store", stopping.log("stopped")[0]["detail"])
        self.assertEqual(daemon.receive(behind).problem, (503, "store_unavailable"))
        self.assertIn("has not answered", daemon.get("/readyz").json["detail"])
        self.assertEqual(daemon.get("/readyz?for=calls").status, 200)
        self.assertEqual(daemon.post("/v1/bounds", small()).status, 200)

        disk.mend()
        self.assertEqual(daemon.receive(submissions[0]).status, 202)
        wait_for(lambda: daemon.get("/readyz").status == 200, "/readyz to recover")

    def test_another_program_s_lock_on_the_folder_does_not_keep_the_daemon_from_starting(self):
        (self.folder / "state").mkdir()
        folder = os.open(self.folder / "state", os.O_RDONLY)
        self.addCleanup(os.close, folder)
        fcntl.flock(folder, fcntl.LOCK_EX)
        self.assertEqual(self.start().get("/readyz").status, 200)
