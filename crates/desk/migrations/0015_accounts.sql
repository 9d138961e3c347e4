-- Which vendor account a connection is, and what a restore must not turn back.

-- src/search/refold.rs fills these in, and folds all older text anew.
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
