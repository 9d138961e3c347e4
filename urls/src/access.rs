use crate::{HOME, route::routes, with};

routes! {
    LOGIN = "/login", Anyone;
    LOGIN_CODE = "/login/code", Anyone;
    LOGIN_SECOND_FACTOR = "/login/second-factor", Anyone;
    SINGLE_SIGN_ON = "/login/sso", Anyone;
    SINGLE_SIGN_ON_RETURN = "/login/sso/callback", Anyone;
    CHOOSE_PASSWORD = "/welcome", Anyone;
    HANDOVER = "/handover", Read;
    MY_ACCOUNT = "/account", Read;
    MY_PASSWORD = "/account/password", Read;
    MY_SECOND_FACTOR = "/account/second-factor", Read;
    REMOVE_SECOND_FACTOR = "/account/second-factor/remove", Read;
    RECOVERY_CODES = "/account/recovery-codes", Read;
    NEW_TOKEN = "/account/tokens/new", Read;
    USERS = "/users", ManageUsers in Users;
    NEW_USER = "/users/new", ManageUsers in Users;
    /// Not `/users/{name}`, since someone may be named "new".
    user(name: &str) = "/users/{name}/access", ManageUsers in Users;
    edit_user(name: &str) = "/users/{name}/edit", ManageUsers in Users;
    same_person(name: &str) = "/users/{name}/person", ManageUsers in Users;
    reset_user(name: &str) = "/users/{name}/reset", ManageUsers in Users;
}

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

/// The address that an invitation or a reset leads to.
pub fn choose_password(token: &str) -> String {
    with(CHOOSE_PASSWORD, "token", token)
}
