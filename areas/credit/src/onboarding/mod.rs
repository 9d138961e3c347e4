//! The ways in which someone becomes a customer: staff open an account for them, or they are
//! invited, apply and are approved.

mod applicants;
mod create;
mod credentials;
mod details;
mod invitations;
mod lost_account;
mod refusals;
mod sign_up;

pub use cloud::tencent::partner::{Applicant, Country, Industry, NewAccount};
pub use create::{Joined, Progress};
pub use credentials::Credentials;
pub use details::{Details, TypedCustomer};
pub use invitations::{INVITATION_DAYS, Invitation, InvitationState, TypedInvitation};
pub use sign_up::{SignUp, Stage, doubt_sign_ups};
