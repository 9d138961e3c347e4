//! Puts the vendor's refusals beside the fields that they are about.

use access::AccessProblem;
use model::{Problem, VendorFailure};
use platform::Error;

use crate::CreditProblem;

/// Any other failure stays the vendor's, and shows above the form.
pub(super) fn beside_its_field(error: Error) -> Error {
    match &error {
        Error::Vendor(VendorFailure { code: Some(code), .. }) => {
            field_of(code).map_or(error, |(field, problem)| Error::invalid(field, problem))
        }
        _ => error,
    }
}

fn field_of(code: &str) -> Option<(&'static str, Problem)> {
    let (_, reason) = code.split_once('.')?;
    Some(match reason {
        "AccountTypeContentIncorrect" | "AccountTypeEmpty" => ("account_type", Problem::NotAChoice),
        "MailIsRegistered" => ("email", CreditProblem::EmailRegistered.into()),
        "MailFormatIncorrect" | "MailEmpty" => ("email", Problem::NotAnEmail),
        "SendMailLimit180" => ("email", CreditProblem::JustInvited.into()),
        "AreaContentIncorrect"
        | "AreaFormatIncorrect"
        | "AreaEmpty"
        | "CountryCodeContentIncorrect"
        | "CountryCodeFormatIncorrect"
        | "CountryCodeEmpty"
        | "UnSupportArea" => ("country", CreditProblem::CountryRefused.into()),
        "PhoneNumFormatIncorrect" | "PhoneNumEmpty" => {
            ("phone", CreditProblem::NotAPhoneNumber.into())
        }
        "PhoneBindUpper" => ("phone", CreditProblem::PhoneUsedUp.into()),
        "SendVerifyCodeLimit" => ("phone", CreditProblem::TooManyCodes.into()),
        "SendVerifyCodeLimit60" => ("phone", CreditProblem::CodeJustSent { limit: 60 }.into()),
        "TradeInfoIncorrect" | "TradeInfoEmpty" => {
            ("industry", CreditProblem::IndustryRefused.into())
        }
        "VerificationCodeIllegal" => ("code", CreditProblem::WrongCode.into()),
        "PasswordContentIncorrect" | "PasswordFormatIncorrect" | "PasswordEmpty" => {
            ("password", CreditProblem::PasswordRefused.into())
        }
        "ConfirmPasswordContentIncorrect" => {
            ("confirmation", AccessProblem::PasswordsDiffer.into())
        }
        _ => return None,
    })
}
