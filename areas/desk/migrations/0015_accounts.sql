-- Which vendor account a connection is, and what a restore must not turn back.

-- The upgrade fills these in, and folds all older text anew.
ALTER TABLE customers ADD COLUMN folded_legal_name TEXT NOT NULL DEFAULT '';
ALTER TABLE customers ADD COLUMN sort_name TEXT COLLATE "C" NOT NULL DEFAULT '';
ALTER TABLE sub_resellers RENAME COLUMN folded_name TO sort_name;
DROP INDEX customers_by_name;
CREATE INDEX customers_by_name ON customers (connection_id, sort_name, uin, left_at);

-- A file that waits for its uploader to name its encoding.
CREATE TABLE held_files (
    id TEXT PRIMARY KEY,
    user_id BIGINT NOT NULL REFERENCES users (id),
    name TEXT NOT NULL,
    hex TEXT NOT NULL,
    held_at BIGINT NOT NULL
);
ALTER TABLE users ADD COLUMN last_encoding TEXT;

ALTER TABLE connections ADD COLUMN archived_at BIGINT;
-- Set with a new key or endpoint, until the vendor has shown that the account is the same.
ALTER TABLE connections ADD COLUMN is_key_unchecked BIGINT NOT NULL DEFAULT 0;
-- The name of the connection that already serves this one's vendor account.
ALTER TABLE connections ADD COLUMN twin_of TEXT;
UPDATE connections SET twin_of = (
    SELECT earlier.name FROM connections AS earlier
    WHERE earlier.id < connections.id AND EXISTS (
        SELECT 1 FROM customers AS ours JOIN customers AS theirs ON theirs.uin = ours.uin
        WHERE ours.connection_id = connections.id AND theirs.connection_id = earlier.id
            AND ours.left_at IS NULL AND theirs.left_at IS NULL)
    ORDER BY earlier.id LIMIT 1);

-- What the database that a restore replaced had given out, beyond what the backup knows.
CREATE TABLE spent_numbers (
    kind TEXT PRIMARY KEY,
    serial BIGINT NOT NULL
);
-- By the connection's folded name, since it may be added again under another id.
CREATE TABLE spent_keys (
    connection_name TEXT NOT NULL,
    idempotency_key TEXT NOT NULL,
    PRIMARY KEY (connection_name, idempotency_key)
);

-- The account's total credit then, which shows whether it may have run unrecorded.
ALTER TABLE allocations ADD COLUMN total_when_asked BIGINT;

-- The same for all accounts of one person. Null until someone has said whether there are others.
ALTER TABLE users ADD COLUMN person_id BIGINT;
-- As the provider last gave them, one a line.
ALTER TABLE users ADD COLUMN provider_names TEXT NOT NULL DEFAULT '';

-- How many more customers the vendor counts than it lists, and since when it has said just that.
ALTER TABLE connections ADD COLUMN missing_customers BIGINT NOT NULL DEFAULT 0;
ALTER TABLE connections ADD COLUMN missing_since BIGINT;
