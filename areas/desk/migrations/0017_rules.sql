-- The rules that the database holds by itself, and one outbox for all that is sent.

-- Each is open until it has an ended_at.
ALTER TABLE allocations ADD CONSTRAINT allocation_state CHECK (
    (state IN ('awaiting_approval', 'queued', 'sending', 'unknown') AND ended_at IS NULL)
    OR (state IN ('applied', 'refused', 'not_applied', 'rejected', 'cancelled') AND ended_at IS NOT NULL));
ALTER TABLE suspensions ADD CONSTRAINT suspension_state CHECK (
    (state IN ('awaiting_approval', 'queued', 'sending', 'unknown') AND ended_at IS NULL)
    OR (state IN ('applied', 'refused', 'not_applied', 'rejected', 'cancelled') AND ended_at IS NOT NULL));
ALTER TABLE approvals ADD CONSTRAINT approval_verdict CHECK (
    (verdict = 'waiting' AND decided_at IS NULL)
    OR (verdict IN ('approved', 'rejected', 'withdrawn', 'expired', 'closed') AND decided_at IS NOT NULL));
ALTER TABLE sign_ups ADD CONSTRAINT sign_up_stage CHECK (
    stage IN ('open', 'in_doubt', 'not_found', 'taken', 'created', 'done'));
ALTER TABLE statements ADD CONSTRAINT statement_kind CHECK (
    (kind = 'statement' AND corrects IS NULL) OR (kind = 'credit_note' AND corrects IS NOT NULL));
-- The column allowed a token without an end. Any such gets a year from its making.
UPDATE api_tokens SET expires_at = created_at + 31536000000000 WHERE expires_at IS NULL;
ALTER TABLE api_tokens ADD CONSTRAINT token_ends CHECK (expires_at IS NOT NULL);

/* PostgreSQL only */ CREATE OR REPLACE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql
/* PostgreSQL only */ AS $$ BEGIN RAISE EXCEPTION 'this table is append-only'; END $$;

CREATE TRIGGER statements_unchanged BEFORE UPDATE ON statements FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER statements_kept BEFORE DELETE ON statements FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER billed_usage_unchanged BEFORE UPDATE ON billed_usage FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER billed_usage_kept BEFORE DELETE ON billed_usage FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER payments_unchanged BEFORE UPDATE ON payments FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER payments_kept BEFORE DELETE ON payments FOR EACH ROW EXECUTE FUNCTION refuse_change();
-- Every column but the three that sealing writes.
CREATE TRIGGER audit_entries_unchanged BEFORE UPDATE OF id, at, actor, via, action, subject, connection_id, uin,
    allocation_id, amount, old_value, new_value, note, request_id, outcome, address
    ON audit_entries FOR EACH ROW EXECUTE FUNCTION refuse_change();
CREATE TRIGGER audit_entries_kept BEFORE DELETE ON audit_entries FOR EACH ROW EXECUTE FUNCTION refuse_change();

/* PostgreSQL only */ CREATE TRIGGER statements_whole BEFORE TRUNCATE ON statements EXECUTE FUNCTION refuse_change();
/* PostgreSQL only */ CREATE TRIGGER billed_usage_whole BEFORE TRUNCATE ON billed_usage EXECUTE FUNCTION refuse_change();
/* PostgreSQL only */ CREATE TRIGGER payments_whole BEFORE TRUNCATE ON payments EXECUTE FUNCTION refuse_change();
/* PostgreSQL only */ CREATE TRIGGER audit_entries_whole BEFORE TRUNCATE ON audit_entries EXECUTE FUNCTION refuse_change();

-- A row is an alert for a channel, or a statement's email. It goes when it has been delivered.
CREATE TABLE any_outbox (
    message_id TEXT PRIMARY KEY,
    posted_at BIGINT NOT NULL,
    -- Null once it has been given up.
    due_at BIGINT,
    -- The recipients who have yet to get it, once the others have.
    only_to TEXT,
    channel_id BIGINT REFERENCES channels (id) ON DELETE CASCADE,
    alert_id BIGINT REFERENCES alerts (id) ON DELETE CASCADE,
    mail_id TEXT REFERENCES statement_mail (message_id) ON DELETE CASCADE,
    CONSTRAINT one_sender CHECK ((alert_id IS NULL) = (channel_id IS NULL) AND (alert_id IS NULL) <> (mail_id IS NULL))
);
INSERT INTO any_outbox (message_id, posted_at, due_at, only_to, channel_id, alert_id)
    SELECT message_id, raised_at, due_at, only_to, channel_id, alert_id FROM outbox JOIN alerts ON id = alert_id;
INSERT INTO any_outbox (message_id, posted_at, due_at, mail_id)
    SELECT message_id, queued_at, due_at, message_id FROM statement_mail WHERE due_at IS NOT NULL;
DROP TABLE outbox;
ALTER TABLE any_outbox RENAME TO outbox;
CREATE INDEX outbox_by_channel ON outbox (channel_id, due_at);
CREATE INDEX outbox_by_alert ON outbox (alert_id);
CREATE INDEX outbox_by_mail ON outbox (mail_id);
DROP INDEX statement_mail_due;
ALTER TABLE statement_mail DROP COLUMN due_at;
