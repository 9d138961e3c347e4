-- From here on, a password_hash is empty while its user has no password.
ALTER TABLE users ADD COLUMN sealed_totp_secret TEXT;
-- The last half minute whose code was accepted, so that none is accepted twice.
ALTER TABLE users ADD COLUMN totp_step BIGINT NOT NULL DEFAULT 0;
ALTER TABLE users ADD COLUMN signed_in_from TEXT;
-- The issuer and the subject, with a space between them.
ALTER TABLE users ADD COLUMN provider_identity TEXT;
-- Apart from user_connections, so that removing someone's only connection does not give them all.
ALTER TABLE users ADD COLUMN is_limited BIGINT NOT NULL DEFAULT 0;
CREATE UNIQUE INDEX users_by_provider_identity ON users (provider_identity);

CREATE TABLE user_connections (
    user_id BIGINT NOT NULL REFERENCES users (id),
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    PRIMARY KEY (user_id, connection_id)
);

CREATE TABLE recovery_codes (
    user_id BIGINT NOT NULL REFERENCES users (id),
    code_hash TEXT NOT NULL,
    PRIMARY KEY (user_id, code_hash)
);

CREATE TABLE password_links (
    user_id BIGINT PRIMARY KEY REFERENCES users (id),
    token_hash TEXT NOT NULL UNIQUE,
    expires_at BIGINT NOT NULL
);

ALTER TABLE sessions ADD COLUMN address TEXT;
ALTER TABLE sessions ADD COLUMN user_agent TEXT;
CREATE INDEX sessions_by_user ON sessions (user_id, created_at);

ALTER TABLE api_tokens ADD COLUMN name TEXT NOT NULL DEFAULT '';
ALTER TABLE api_tokens ADD COLUMN is_read_only BIGINT NOT NULL DEFAULT 0;
-- Null only for a token from before this version, which lasts until it is revoked.
ALTER TABLE api_tokens ADD COLUMN expires_at BIGINT;
ALTER TABLE api_tokens ADD COLUMN used_at BIGINT;

-- When a restore found it open. It may have been sent at any time until then.
ALTER TABLE allocations ADD COLUMN restored_at BIGINT;
-- A restore puts all of a customer's open allocations in doubt at once.
DROP INDEX one_allocation_in_flight;
CREATE UNIQUE INDEX one_allocation_in_flight ON allocations (connection_id, uin)
    WHERE state IN ('sending', 'unknown') AND restored_at IS NULL;

-- The running servers. The id is also the holder of their leases.
CREATE TABLE nodes (
    id TEXT PRIMARY KEY,
    name TEXT COLLATE "C" NOT NULL,
    version TEXT NOT NULL,
    started_at BIGINT NOT NULL,
    seen_at BIGINT NOT NULL
);
