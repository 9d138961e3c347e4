-- What prices start from.
CREATE TABLE bill_products (
    copy_id BIGINT NOT NULL REFERENCES bill_copies (id) ON DELETE CASCADE,
    product_code TEXT NOT NULL,
    product TEXT NOT NULL,
    currency TEXT NOT NULL,
    customer_price BIGINT NOT NULL,
    list_price BIGINT NOT NULL,
    -- The part of the list price that was neither charged nor taken off by the stated discount.
    unexplained BIGINT NOT NULL,
    reservation_fees BIGINT NOT NULL,
    savings_plan_fees BIGINT NOT NULL,
    -- Those of either that were paid once, and so also cover later months.
    upfront_fees BIGINT NOT NULL,
    PRIMARY KEY (copy_id, product_code, product, currency)
);

-- Every name that a product's code has had on a bill.
CREATE TABLE product_names (
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    code TEXT NOT NULL,
    name TEXT NOT NULL,
    learnt_at BIGINT NOT NULL,
    last_month TEXT NOT NULL,
    PRIMARY KEY (connection_id, code, name)
);

ALTER TABLE cost_totals ADD COLUMN product_code TEXT NOT NULL DEFAULT '';

-- The code joins its key.
CREATE TABLE billed_by_code (
    statement TEXT NOT NULL REFERENCES statements (number),
    connection_id BIGINT NOT NULL,
    uin BIGINT NOT NULL,
    month TEXT NOT NULL,
    product TEXT NOT NULL,
    currency TEXT NOT NULL,
    list_price BIGINT NOT NULL,
    customer_price BIGINT NOT NULL,
    product_code TEXT NOT NULL,
    PRIMARY KEY (statement, month, product_code, product, currency)
);
INSERT INTO billed_by_code
SELECT statement, connection_id, uin, month, product, currency, list_price, customer_price, '' FROM billed_usage;
DROP TABLE billed_usage;
ALTER TABLE billed_by_code RENAME TO billed_usage;
CREATE INDEX billed_usage_by_bill ON billed_usage (connection_id, month, uin);

-- For a bill that schema 12 closed: what bill_products holds beyond what that schema counted. It is
-- taken as charged, so that counting differently is no late change. Cancelling the statement ends it.
CREATE TABLE recounted_usage (
    connection_id BIGINT NOT NULL,
    month TEXT NOT NULL,
    uin BIGINT NOT NULL,
    product_code TEXT NOT NULL,
    product TEXT NOT NULL,
    currency TEXT NOT NULL,
    list_price BIGINT NOT NULL,
    customer_price BIGINT NOT NULL,
    PRIMARY KEY (connection_id, month, uin, product_code, product, currency),
    FOREIGN KEY (connection_id, month, uin) REFERENCES closed_bills (connection_id, month, uin) ON DELETE CASCADE
);

-- What the bill came to before a reading lost much of it. Null once that is back, or accepted.
ALTER TABLE customer_bills ADD COLUMN total_before_loss BIGINT;

-- An approver's word on a great change, and the mark of the bill that they saw.
ALTER TABLE closed_bills ADD COLUMN change_verdict TEXT;
ALTER TABLE closed_bills ADD COLUMN change_mark TEXT;

-- A month is issued a few customers at a time, and no step may look at the others.
CREATE INDEX closed_bills_by_customer ON closed_bills (connection_id, uin, month);
DROP INDEX statements_by_month;
CREATE INDEX statements_by_month ON statements (connection_id, month, uin);

-- A close that is under way, or was cut off.
CREATE TABLE close_runs (
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    month TEXT NOT NULL,
    alive_at BIGINT,
    done BIGINT NOT NULL,
    total BIGINT NOT NULL,
    PRIMARY KEY (connection_id, month)
);

-- The mail server will never take these recipients.
ALTER TABLE statement_mail ADD COLUMN is_refused BIGINT NOT NULL DEFAULT 0;
-- The recipients who have yet to get it, once the others have.
ALTER TABLE outbox ADD COLUMN only_to TEXT;
