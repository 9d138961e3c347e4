-- What forms were sent, and what became of requests.

-- The id is a hash of all that was posted. The answer is encrypted under another, and is null
-- while the form is being worked on.
CREATE TABLE submissions (
    id TEXT PRIMARY KEY,
    sent_at BIGINT NOT NULL,
    answer TEXT
);
