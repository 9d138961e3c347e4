//! An invoice for services: its form, and its review, which shares its address.

mod form;
mod review;
mod save;
