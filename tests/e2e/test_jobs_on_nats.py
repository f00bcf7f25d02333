"""The job routes, on a single NATS server."""

import harness
import job_cases
from nats_servers import Inspector, Server, needs_nats


@needs_nats
class JobsOnNats(job_cases.JobCases, harness.DaemonTest):
    def setUp(self):
        super().setUp()
        self.nats = self.enterContext(Server(self.folder)).start()

    def store_flags(self):
        return ["--nats", self.nats.url]

    def shorten_leases(self):
        """Only to save time; tests/cluster times a takeover with the usual lease."""
        self.start("--role", "api").stop()
        Inspector(self.nats).set_lease(3)

    def test_after_kill_9_under_load_every_accepted_job_finishes_once(self):
        self.shorten_leases()
        super().test_after_kill_9_under_load_every_accepted_job_finishes_once()

    def test_a_job_is_taken_over_when_its_node_dies(self):
        self.shorten_leases()
        super().test_a_job_is_taken_over_when_its_node_dies()
