//! Puts the vendor's refusals beside the fields that they are about.

use model::{Problem, VendorFailure};
use platform::Error;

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
        "MailIsRegistered" => ("email", Problem::EmailRegistered),
        "MailFormatIncorrect" | "MailEmpty" => ("email", Problem::NotAnEmail),
        "SendMailLimit180" => ("email", Problem::JustInvited),
        "AreaContentIncorrect"
        | "AreaFormatIncorrect"
        | "AreaEmpty"
        | "CountryCodeContentIncorrect"
        | "CountryCodeFormatIncorrect"
        | "CountryCodeEmpty"
        | "UnSupportArea" => ("country", Problem::CountryRefused),
        "PhoneNumFormatIncorrect" | "PhoneNumEmpty" => ("phone", Problem::NotAPhoneNumber),
        "PhoneBindUpper" => ("phone", Problem::PhoneUsedUp),
        "SendVerifyCodeLimit" => ("phone", Problem::TooManyCodes),
        "SendVerifyCodeLimit60" => ("phone", Problem::CodeJustSent { limit: 60 }),
        "TradeInfoIncorrect" | "TradeInfoEmpty" => ("industry", Problem::IndustryRefused),
        "VerificationCodeIllegal" => ("code", Problem::WrongCode),
        "PasswordContentIncorrect" | "PasswordFormatIncorrect" | "PasswordEmpty" => {
            ("password", Problem::PasswordRefused)
        }
        "ConfirmPasswordContentIncorrect" => ("confirmation", Problem::PasswordsDiffer),
        _ => return None,
    })
}
