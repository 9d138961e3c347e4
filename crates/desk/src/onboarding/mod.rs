//! The ways in which someone becomes a customer: staff open an account for them, or they are
//! invited, apply and are approved.

mod applicants;
mod create;
mod details;
mod invitations;
mod refusals;
mod sign_up;

pub use cloud::tencent::partner::{Applicant, Country, Industry, NewAccount};
pub use create::{Credentials, Joined, Progress};
pub use details::{Details, TypedCustomer};
pub use invitations::{INVITATION_DAYS, Invitation, InvitationState, TypedInvitation};
pub use sign_up::{SignUp, Stage};
