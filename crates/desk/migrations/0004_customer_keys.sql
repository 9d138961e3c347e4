-- Which of a partner's customers a customer's own key belongs to.
CREATE TABLE customer_keys (
    connection_id BIGINT PRIMARY KEY REFERENCES connections (id) ON DELETE CASCADE,
    partner_id BIGINT NOT NULL,
    uin BIGINT NOT NULL,
    FOREIGN KEY (partner_id, uin) REFERENCES customers (connection_id, uin) ON DELETE CASCADE
);
CREATE INDEX customer_keys_by_customer ON customer_keys (partner_id, uin);

-- The figures are the last that were read, and outlast a failure. Not in sync_runs, because a key
-- that may not read its balance is no cause for an alert.
CREATE TABLE account_balances (
    connection_id BIGINT PRIMARY KEY REFERENCES connections (id) ON DELETE CASCADE,
    asked_at BIGINT NOT NULL,
    failure TEXT,
    read_at BIGINT,
    uin BIGINT,
    available BIGINT,
    credit_limit BIGINT,
    credit_available BIGINT,
    frozen BIGINT,
    overdue BIGINT
);
