//! New customers, invitations, and those who have applied.

mod applicant;
mod applicants;
mod confirm;
mod details;
mod invitations;
mod invite;
mod page;

pub use page::NewCustomerButton;
