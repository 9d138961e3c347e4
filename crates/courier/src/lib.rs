//! Carries a message by email or webhook.
