//! Renders documents and reads them back with poppler, as a customer's viewer would.

#![allow(clippy::float_arithmetic, reason = "geometry, not money")]
#![allow(clippy::unwrap_used, reason = "test helpers fail by panicking")]

mod fonts;
mod lengths;
mod logos;
mod pages;
mod reader;
mod samples;
mod text;
