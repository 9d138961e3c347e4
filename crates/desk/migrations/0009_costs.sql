-- The months whose cost has been read whole. The cost of any other is unknown, and not zero.
CREATE TABLE cost_months (
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    month TEXT NOT NULL,
    read_at BIGINT NOT NULL,
    PRIMARY KEY (connection_id, month)
);

-- What the partner pays before tax: a row for each owner, product and currency. The owner need not
-- be a customer, and is null where the vendor names none.
CREATE TABLE cost_totals (
    connection_id BIGINT NOT NULL REFERENCES connections (id) ON DELETE CASCADE,
    month TEXT NOT NULL,
    owner_uin BIGINT,
    product TEXT NOT NULL,
    currency TEXT NOT NULL,
    amount BIGINT NOT NULL
);
CREATE INDEX cost_totals_by_month ON cost_totals (connection_id, month);
