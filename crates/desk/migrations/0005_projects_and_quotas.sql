ALTER TABLE connections ADD COLUMN root_domain TEXT;
ALTER TABLE connections ADD COLUMN signature TEXT;

-- For a change at the vendor, which has one entry before its call and one after.
ALTER TABLE audit_entries ADD COLUMN outcome TEXT;

-- The quotas under pressure are the last that were read, and outlast a failure.
CREATE TABLE quota_readings (
    connection_id BIGINT PRIMARY KEY REFERENCES connections (id) ON DELETE CASCADE,
    asked_at BIGINT NOT NULL,
    due_at BIGINT NOT NULL,
    read_at BIGINT,
    failure TEXT,
    pressed TEXT NOT NULL,
    unpermitted BIGINT NOT NULL
);

-- An uploaded table, between its preview and its confirmation.
CREATE TABLE quota_imports (
    id TEXT PRIMARY KEY,
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    project_id TEXT NOT NULL,
    uploader TEXT NOT NULL,
    uploaded_at BIGINT NOT NULL,
    sheet TEXT NOT NULL
);

CREATE TABLE leases (
    name TEXT PRIMARY KEY,
    holder TEXT NOT NULL,
    ends_at BIGINT NOT NULL
);
