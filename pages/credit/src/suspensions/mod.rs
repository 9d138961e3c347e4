//! Suspending a customer, resuming them, and showing which are suspended.

mod form;
