-- Null for what no request caused, and in older entries.
ALTER TABLE audit_entries ADD COLUMN address TEXT;
ALTER TABLE suspensions ADD COLUMN address TEXT;
-- For searching. These three are filled in for older entries when the chain begins.
ALTER TABLE audit_entries ADD COLUMN folded_text TEXT;
-- The id of the sealed entry before it, or 0.
ALTER TABLE audit_entries ADD COLUMN previous_id BIGINT;
ALTER TABLE audit_entries ADD COLUMN seal TEXT;

-- One row, once the chain has begun. src/audit/chain.rs describes it.
CREATE TABLE audit_chain (
    sealed_origin TEXT NOT NULL,
    last_id BIGINT NOT NULL,
    link TEXT NOT NULL
);
