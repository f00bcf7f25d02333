"""The job routes, on SQLite."""

import harness
import job_cases


class JobsOnSqlite(job_cases.JobCases, harness.DaemonTest):
    pass
