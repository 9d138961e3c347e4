//! The pages for the approval policy and the channels of alerts, and the form of a change at the vendor.

pub mod changes;
pub mod channels;
pub mod policy;
