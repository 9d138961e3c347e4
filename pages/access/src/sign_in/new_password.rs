use access::{AccessProblem, MIN_PASSWORD_CHARS};
use platform_pages::prelude::*;
use secrecy::SecretString;

/// The fields `password` and `repeat`.
#[component]
pub fn NewPassword(label: String, #[prop(optional)] is_first: bool) -> impl IntoView {
    view! {
        <TextField name="password" label kind="password" autocomplete="new-password" is_first
            hint=t!("password-hint", limit = MIN_PASSWORD_CHARS) />
        <TextField name="repeat" label=t!("password-repeat") kind="password" autocomplete="new-password" />
    }
}

pub fn repeated(password: String, repeat: &str) -> Result<SecretString> {
    (password == repeat)
        .then(|| password.into())
        .ok_or(Error::invalid("repeat", AccessProblem::PasswordsDiffer))
}
