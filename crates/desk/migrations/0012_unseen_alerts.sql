-- Every page counts these for its sidebar.
CREATE INDEX unseen_alerts ON alerts (connection_id) WHERE cleared_at IS NULL AND seen_by IS NULL;
