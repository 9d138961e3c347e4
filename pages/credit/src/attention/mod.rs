//! Allocations whose outcome is unknown, with the evidence on each.

mod evidence;
mod export;
mod queue;
mod settle;
