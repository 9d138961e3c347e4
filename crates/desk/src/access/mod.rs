//! Who may do what: users, the ways in, sessions, API tokens and first-run set-up.

mod actor;
mod add_user;
mod attempts;
mod change_password;
mod change_user;
mod confirm;
mod held;
mod links;
mod password;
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

pub use actor::{Actor, Via};
pub use add_user::NewUser;
pub use change_user::UserChange;
pub use confirm::CONFIRMED_FOR_MINUTES;
pub use links::PasswordLink;
pub use password::MIN_PASSWORD_CHARS;
pub use reach::Reach;
pub(crate) use reach::{requester_without, users_without};
pub use rules::{SecondFactorFor, SignInRules};
pub use second_factor::Enrolment;
pub use sessions::OpenSession;
pub use sign_in::{Challenge, Entrance};
pub use single_sign_on::Vouched;
pub use tokens::{NewToken, Token};
pub use user::{User, WayIn};
