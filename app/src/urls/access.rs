//! Signing in, one's own account, and other people's.

use super::{HOME, segment, with};

pub const LOGIN: &str = "/login";
pub const LOGIN_CODE: &str = "/login/code";
pub const LOGIN_SECOND_FACTOR: &str = "/login/second-factor";
pub const SINGLE_SIGN_ON: &str = "/login/sso";
pub const SINGLE_SIGN_ON_RETURN: &str = "/login/sso/callback";
pub const SETUP: &str = "/setup";
pub const CHOOSE_PASSWORD: &str = "/welcome";
pub const MY_ACCOUNT: &str = "/account";
pub const MY_PASSWORD: &str = "/account/password";
pub const MY_SECOND_FACTOR: &str = "/account/second-factor";
pub const REMOVE_SECOND_FACTOR: &str = "/account/second-factor/remove";
pub const RECOVERY_CODES: &str = "/account/recovery-codes";
pub const NEW_TOKEN: &str = "/account/tokens/new";
pub const HANDOVER: &str = "/handover";
pub const USERS: &str = "/users";
pub const NEW_USER: &str = "/users/new";

/// A step of signing in, which ends at `next`.
pub fn then(step: &str, next: &str) -> String {
    with(step, "next", if next == HOME { "" } else { next })
}

pub fn login_then(next: &str) -> String {
    then(LOGIN, next)
}

pub fn confirm_at_provider(next: &str) -> String {
    with(&then(SINGLE_SIGN_ON, next), "confirm", "true")
}

/// The address of the page that creates the first admin.
pub fn setup(token: &str) -> String {
    with(SETUP, "token", token)
}

/// The address that an invitation or a reset leads to.
pub fn choose_password(token: &str) -> String {
    with(CHOOSE_PASSWORD, "token", token)
}

/// Not `/users/{name}`, since someone may be named "new".
pub fn user(name: &str) -> String {
    format!("{USERS}/{}/access", segment(name))
}

pub fn edit_user(name: &str) -> String {
    format!("{USERS}/{}/edit", segment(name))
}

pub fn reset_user(name: &str) -> String {
    format!("{USERS}/{}/reset", segment(name))
}

pub fn same_person(name: &str) -> String {
    format!("{USERS}/{}/person", segment(name))
}
