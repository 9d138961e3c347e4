-- The subject is 'customers' or a month. src/revisions.rs says when each gets a new revision.
CREATE TABLE revisions (
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    subject TEXT NOT NULL,
    revision TEXT NOT NULL,
    PRIMARY KEY (connection_id, subject)
);

-- The bills in use of all customers together. Each dimension sums every line once.
-- Whole units and their fractions are summed apart, so that no sum can overflow and stop a sync.
CREATE TABLE month_totals (
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    dimension TEXT NOT NULL,
    month TEXT NOT NULL,
    name TEXT NOT NULL,
    currency TEXT NOT NULL,
    line_count BIGINT NOT NULL,
    list_price_whole BIGINT NOT NULL,
    list_price_fraction BIGINT NOT NULL,
    voucher_whole BIGINT NOT NULL,
    voucher_fraction BIGINT NOT NULL,
    total_whole BIGINT NOT NULL,
    total_fraction BIGINT NOT NULL,
    PRIMARY KEY (connection_id, dimension, month, name, currency)
);
CREATE INDEX emptied_month_totals ON month_totals (connection_id) WHERE line_count = 0;

INSERT INTO month_totals
SELECT connection_id, dimension, month,
    CASE dimension WHEN 'product' THEN product WHEN 'region' THEN region WHEN 'project' THEN project
        WHEN 'pay_mode' THEN pay_mode WHEN 'transaction_type' THEN transaction_type
        ELSE CAST(day AS TEXT) END,
    currency, SUM(line_count),
    SUM(list_price / 100000000), SUM(list_price % 100000000),
    SUM(voucher / 100000000), SUM(voucher % 100000000),
    SUM(total / 100000000), SUM(total % 100000000)
FROM customer_bills JOIN bill_totals USING (copy_id) JOIN (
    SELECT 'product' AS dimension, 'kind' AS grain UNION ALL SELECT 'region', 'kind'
    UNION ALL SELECT 'project', 'kind' UNION ALL SELECT 'pay_mode', 'kind'
    UNION ALL SELECT 'transaction_type', 'kind' UNION ALL SELECT 'day', 'day'
) AS dimensions USING (grain)
GROUP BY 1, 2, 3, 4, 5;

CREATE INDEX customers_by_name ON customers (connection_id, folded_name, uin, left_at);
