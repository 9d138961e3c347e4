//! Keeps the mirror fresh. Every sync is safe to repeat, to interrupt and to run beside another.

mod each_customer;
mod on_request;
mod schedule;
