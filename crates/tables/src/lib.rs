//! Reads the tables that people upload or paste, and writes those they download.
