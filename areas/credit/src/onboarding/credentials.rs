//! A new account's code and password, and the vendor's rules for them.

use access::{AccessProblem, prelude::*};
use platform::form::Form;
use secrecy::{ExposeSecret, SecretString};
use serde::Deserialize;

use crate::CreditProblem;

const CODE_DIGITS: usize = 6;
const PASSWORD_CHARS: std::ops::RangeInclusive<usize> = 8..=20;
const PASSWORD_SYMBOLS: &str = "!@#$%^&*()";

/// These go to the vendor and nowhere else.
#[derive(Debug, Clone, Deserialize, Form)]
pub struct Credentials {
    pub code: String,
    #[form(secret)]
    pub password: SecretString,
    #[form(secret)]
    pub confirmation: SecretString,
}

impl Credentials {
    /// Returns the code as the vendor takes it.
    pub(super) fn check(&self) -> Result<String> {
        let mut checks = Checks::default();
        let code: String =
            input::narrow_digits(&self.code).filter(|c| !c.is_whitespace()).collect();
        let is_code = code.len() == CODE_DIGITS && code.bytes().all(|byte| byte.is_ascii_digit());
        let code = checks.field(
            Credentials::CODE,
            is_code.then_some(code).ok_or(CreditProblem::NotACode.into()),
        );
        let password = self.password.expose_secret();
        let strong = checks.field(Credentials::PASSWORD, check_password(password));
        let is_same = password == self.confirmation.expose_secret();
        let same = checks.field(
            Credentials::CONFIRMATION,
            is_same.then_some(()).ok_or(AccessProblem::PasswordsDiffer.into()),
        );
        strong.and(same).and(code).ok_or_else(|| checks.into_error())
    }
}

fn check_password(password: &str) -> std::result::Result<(), Problem> {
    let has_every_kind = password.contains(|c: char| c.is_ascii_digit())
        && password.contains(|c: char| c.is_ascii_alphabetic())
        && password.contains(|c| PASSWORD_SYMBOLS.contains(c));
    if !PASSWORD_CHARS.contains(&password.chars().count()) {
        Err(CreditProblem::PasswordLength.into())
    } else if password.contains(|c: char| c.is_whitespace() || c.is_control()) {
        Err(CreditProblem::PasswordSpace.into())
    } else {
        has_every_kind.then_some(()).ok_or(CreditProblem::PasswordKinds.into())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_password_needs_all_three_kinds_and_no_space() {
        for password in ["abcde12!", "ABCDEFGHIJKLMNOPQR1)"] {
            assert_eq!(check_password(password), Ok(()), "{password}");
        }
        for (problem, passwords) in [
            (CreditProblem::PasswordLength.into(), &["abcd12!", "ABCDEFGHIJKLMNOPQRS1)"][..]),
            (
                CreditProblem::PasswordKinds.into(),
                &["abcdefg!", "1234567!", "abcde123", "abcde12_"],
            ),
            (CreditProblem::PasswordSpace.into(), &["abc de12!", "abcde12! "]),
        ] {
            for password in passwords {
                assert_eq!(check_password(password), Err(problem), "{password}");
            }
        }
    }
}
