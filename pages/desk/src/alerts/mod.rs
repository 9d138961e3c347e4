//! Alerts in words, their list, and the thresholds that raise them.

mod export;
mod list;
