-- When a lane that the vendor has throttled will be back at its documented rate.
ALTER TABLE call_slots ADD COLUMN slowed_until BIGINT NOT NULL DEFAULT 0;

-- Whether the vendor's credit history carries the reference that an allocation was sent with. Null
-- until one has shown it.
ALTER TABLE connections ADD COLUMN returns_references BIGINT;
UPDATE connections SET returns_references = (
    SELECT MIN(CASE WHEN remark LIKE '%' || allocations.id || '%' THEN 1 ELSE 0 END)
    FROM credit_history JOIN allocations ON allocations.id = allocation_id
    WHERE credit_history.connection_id = connections.id AND settler IS NULL
);

-- From when the vendor's time for keeping a suspended customer's data is counted. For one who was
-- found suspended that is when they were first seen, and the time may have begun long before.
ALTER TABLE customers ADD COLUMN suspended_at BIGINT;
ALTER TABLE customers ADD COLUMN was_found_suspended BIGINT NOT NULL DEFAULT 0;
UPDATE customers SET suspended_at = (
    SELECT MAX(at) FROM (
        SELECT connection_id, uin, COALESCE(sent_at, ended_at) AS at FROM suspensions
        WHERE suspends = 1 AND state = 'applied'
        UNION ALL
        SELECT connection_id, uin, at FROM noticed_changes WHERE part = 'status' AND new_value = '2'
    ) AS starts WHERE starts.connection_id = customers.connection_id AND starts.uin = customers.uin
) WHERE account_status_code = 2;
-- Only of our own is the start known. Nothing stored says when the others were last seen running.
UPDATE customers SET was_found_suspended = 1, suspended_at = COALESCE(suspended_at, NULLIF(status_read_at, 0))
WHERE account_status_code = 2 AND NOT EXISTS (
    SELECT 1 FROM suspensions
    WHERE suspensions.connection_id = customers.connection_id AND suspensions.uin = customers.uin
        AND suspends = 1 AND state = 'applied' AND COALESCE(sent_at, ended_at) = customers.suspended_at
);

-- What the usage drew from a savings plan, which is not in its amount.
ALTER TABLE cost_totals ADD COLUMN plan_share BIGINT NOT NULL DEFAULT 0;
-- The list price of a savings plan's fee, and null for any other cost.
ALTER TABLE cost_totals ADD COLUMN plan_fee BIGINT;
-- Read without those two, and so to be read again while the vendor still gives it out.
ALTER TABLE cost_months ADD COLUMN is_outdated BIGINT NOT NULL DEFAULT 0;
UPDATE cost_months SET is_outdated = 1;

-- The latest check of each connection.
CREATE TABLE connection_checks (
    connection_id BIGINT PRIMARY KEY REFERENCES connections (id) ON DELETE CASCADE,
    checked_at BIGINT NOT NULL,
    report TEXT NOT NULL
);
