//! Who may do what, and the record of what they did. It knows no customer.

mod actor;
mod add_user;
mod attempts;
pub mod audit;
mod change_password;
mod change_user;
mod confirm;
mod confirm_vouched;
mod held;
mod held_files;
mod hold;
mod links;
mod master_key;
mod password;
mod person;
pub mod prelude;
mod problem;
mod reach;
mod recovery_codes;
mod reset;
mod rules;
mod second_factor;
mod sessions;
mod setup;
mod sign_in;
mod single_sign_on;
mod tokens;
mod user;

use std::sync::Arc;

pub use actor::{Actor, Via};
pub use add_user::NewUser;
pub use change_user::UserChange;
pub use confirm::CONFIRMED_FOR_MINUTES;
pub use confirm_vouched::Vouching;
pub use held_files::HeldFile;
pub use hold::Hold;
pub use links::PasswordLink;
pub use master_key::Rotated;
pub use password::MIN_PASSWORD_CHARS;
pub use person::OtherAccounts;
use platform::{Area, Platform};
pub use problem::AccessProblem;
pub use reach::{Reach, requester_without, users_without};
pub use rules::{SecondFactorFor, SignInRules};
pub use second_factor::{Enrolment, TOTP_SECRET};
pub use sessions::OpenSession;
pub use sign_in::{Challenge, Entrance};
pub use single_sign_on::Vouched;
pub use tokens::{NewToken, Token};
pub use user::{User, WayIn};

/// The operations of this area. Clones share everything.
#[derive(Clone, Area)]
pub struct AccessDesk {
    pub platform: Arc<Platform>,
    pub sign_in_rules: SignInRules,
    /// Holds for the rows of `audit_entries` that a later area keeps from someone who reaches their connection.
    pub withheld_entries: fn(&Actor) -> platform::prelude::Sql,
}
