//! New customers, invitations, and those who have applied.

mod applicant;
mod applicants;
mod confirm;
mod details;
mod invitations;
mod invite;
mod page;

pub use applicant::applicant;
pub use confirm::sign_up;
pub use details::new_customer;
pub use invite::invite_page;
pub use page::{NewCustomerButton, onboarding};
