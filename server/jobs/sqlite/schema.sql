-- Version 1 of the job store. It is promised to users: a change takes a new version, and a step in
-- database.c that brings this one up to it. Times are milliseconds since 1970.

CREATE TABLE jobs (
    sequence INTEGER PRIMARY KEY AUTOINCREMENT, -- the order of arrival, and the byte a lease locks
    id TEXT NOT NULL UNIQUE,
    task TEXT NOT NULL,
    created_at INTEGER NOT NULL,
    fingerprint TEXT NOT NULL,
    state TEXT NOT NULL,
    started_at INTEGER,
    finished_at INTEGER,
    attempts INTEGER NOT NULL DEFAULT 0,
    crashes INTEGER NOT NULL DEFAULT 0,
    cancel_requested INTEGER NOT NULL DEFAULT 0,
    holder TEXT NOT NULL DEFAULT '',
    gap REAL NOT NULL DEFAULT 0,
    summary TEXT,
    error TEXT,
    revision INTEGER NOT NULL
);
CREATE INDEX jobs_by_end ON jobs (finished_at);
CREATE INDEX jobs_by_state ON jobs (state);

-- Large values stand apart, so that changing a record does not rewrite them.
CREATE TABLE requests (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    parcel BLOB NOT NULL -- see server/pool/parcel.h
);
CREATE TABLE reports (
    job INTEGER PRIMARY KEY REFERENCES jobs ON DELETE CASCADE,
    report BLOB NOT NULL
);

CREATE TRIGGER drop_request AFTER UPDATE OF finished_at ON jobs WHEN new.finished_at IS NOT NULL
BEGIN
    DELETE FROM requests WHERE job = new.sequence;
END;

-- The number of jobs in each state, kept up to date so that nothing has to count them.
CREATE TABLE census (state TEXT PRIMARY KEY, jobs INTEGER NOT NULL DEFAULT 0) WITHOUT ROWID;
INSERT INTO census (state) VALUES ('queued'), ('running'), ('finished'), ('cancelled'), ('failed');

CREATE TRIGGER count_new AFTER INSERT ON jobs
BEGIN
    UPDATE census SET jobs = jobs + 1 WHERE state = new.state;
END;
CREATE TRIGGER count_moved AFTER UPDATE OF state ON jobs WHEN new.state <> old.state
BEGIN
    UPDATE census SET jobs = jobs + 1 WHERE state = new.state;
    UPDATE census SET jobs = jobs - 1 WHERE state = old.state;
END;
CREATE TRIGGER count_gone AFTER DELETE ON jobs
BEGIN
    UPDATE census SET jobs = jobs - 1 WHERE state = old.state;
END;

PRAGMA application_id = 0x6D6B7064; -- "mkpd"
PRAGMA user_version = 1;
