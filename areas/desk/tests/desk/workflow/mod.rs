mod alerts;
mod approvals;
pub mod channels;
pub mod deliveries;
pub mod mail_oauth;
mod once;
