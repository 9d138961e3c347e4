//! Opening an account for a customer.

use std::ops::RangeInclusive;

use super::{ANY_ROLE, PARTNER_ONLY, access, contacts, countries, industries};
use crate::{
    Customer,
    books::Account,
    json::fields,
    tencent::{
        action::{Action, Context, Outcome, Refusal},
        parameters::Parameters,
    },
};

const PASSWORD_CHARS: RangeInclusive<usize> = 8..=20;
const PASSWORD_SYMBOLS: &str = "!@#$%^&*()";
const NAME_CHARS: RangeInclusive<usize> = 2..=200;
const MAX_PHONE_DIGITS: usize = 32;
const MAX_ACCOUNTS_PER_PHONE: usize = 5;
/// The sandbox's own bound.
const MAX_CUSTOMERS: usize = 200_000;

pub const ACTIONS: &[Action] = &[
    Action {
        name: "GetCountryCodes",
        per_second: 5,
        roles: ANY_ROLE,
        parameters: &[],
        handler: countries::get_country_codes,
    },
    Action {
        name: "GetTradeConfigList",
        per_second: 5,
        roles: ANY_ROLE,
        parameters: &[],
        handler: industries::get_trade_config_list,
    },
    Action {
        name: "SendVerifyCode",
        per_second: 5,
        roles: ANY_ROLE,
        parameters: &["CountryCode", "PhoneNum"],
        handler: send_verify_code,
    },
    Action {
        name: "CreateAccount",
        per_second: 5,
        roles: PARTNER_ONLY,
        parameters: &[
            "AccountType",
            "Mail",
            "Password",
            "ConfirmPassword",
            "PhoneNum",
            "CountryCode",
            "Area",
            "VerifyCode",
            "TradeOne",
            "TradeTwo",
            "Extended",
            "CustomerName",
        ],
        handler: create_account,
    },
];

fn send_verify_code(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    let phone = phone(parameters, &dialling_code(parameters)?)?;
    context.onboarding.phone_codes.send(phone, context.now)?;
    Ok(Vec::new())
}

fn create_account(context: &mut Context<'_>, parameters: &Parameters<'_>) -> Outcome {
    access::require_allowlist(context)?;
    let account_type = filled(parameters, "AccountType")?;
    let is_known_type = ["personal", "company"].contains(&account_type.as_str());
    check(is_known_type, "AccountTypeContent", "AccountType is personal or company.")?;
    let email = filled(parameters, "Mail")?;
    check(contacts::is_email(&email), "MailFormat", "Mail is not an address.")?;
    check_password(parameters)?;
    let dialling_code = dialling_code(parameters)?;
    let phone = phone(parameters, &dialling_code)?;
    check_area(parameters, &dialling_code)?;
    check_industry(parameters)?;
    parameters.text("Extended")?;
    let name = customer_name(parameters)?.unwrap_or_else(|| email.clone());
    let code: String = parameters.required("VerifyCode")?;

    check_is_new(context, &email, &phone)?;
    let has_room = context.books.customers().len() < MAX_CUSTOMERS;
    let blank = context.books.open_account().filter(|_| has_room).ok_or_else(|| {
        Refusal::new("FailedOperation.ExceedMaxBindCount", "The sandbox holds no more customers.")
    })?;
    context.onboarding.phone_codes.use_up(&phone, &code, context.now)?;
    let uin = blank.uin;
    context.books.insert(Customer::new(Account { uin, name, email, phone }, context.now));
    Ok(fields! { "Uin": uin.to_string(), "Reason": "success" })
}

fn check_is_new(context: &Context<'_>, email: &str, phone: &str) -> Result<(), Refusal> {
    let mut known = context.books.emails().chain(context.onboarding.emails());
    if known.any(|known| known.eq_ignore_ascii_case(email)) {
        let message = "An account already has this address.";
        return Err(Refusal::new("FailedOperation.MailIsRegistered", message));
    }
    let sharers = context.books.customers().into_iter().filter(|customer| customer.phone == phone);
    if sharers.count() >= MAX_ACCOUNTS_PER_PHONE {
        let message = format!("A number serves at most {MAX_ACCOUNTS_PER_PHONE} accounts.");
        return Err(Refusal::new("FailedOperation.PhoneBindUpper", message));
    }
    Ok(())
}

fn check_password(parameters: &Parameters<'_>) -> Result<(), Refusal> {
    let password = filled(parameters, "Password")?;
    let fits = PASSWORD_CHARS.contains(&password.chars().count());
    check(fits, "PasswordFormat", "Password has 8 to 20 characters.")?;
    let kinds: [fn(char) -> bool; 3] = [
        |character| character.is_ascii_digit(),
        |character| character.is_ascii_alphabetic(),
        |character| PASSWORD_SYMBOLS.contains(character),
    ];
    let has_each_kind = kinds.iter().all(|is_kind| password.chars().any(is_kind));
    let has_no_other = password.chars().all(|one| kinds.iter().any(|is_kind| is_kind(one)));
    let rule = format!("Password mixes digits, letters and {PASSWORD_SYMBOLS}, with nothing else.");
    check(has_each_kind && has_no_other, "PasswordContent", &rule)?;
    let is_confirmed = parameters.required::<String>("ConfirmPassword")? == password;
    check(is_confirmed, "ConfirmPasswordContent", "The two passwords differ.")
}

fn dialling_code(parameters: &Parameters<'_>) -> Result<String, Refusal> {
    let code = filled(parameters, "CountryCode")?;
    check(is_digits(&code), "CountryCodeFormat", "CountryCode has digits only.")?;
    if countries::REFUSED_DIALLING_CODES.contains(&code.as_str()) {
        let message = "No account can be opened in this country.";
        return Err(Refusal::new("InvalidParameterValue.UnSupportArea", message));
    }
    check(!countries::areas(&code).is_empty(), "CountryCodeContent", "No country has this code.")?;
    Ok(code)
}

/// With its dialling code.
fn phone(parameters: &Parameters<'_>, dialling_code: &str) -> Result<String, Refusal> {
    let number = filled(parameters, "PhoneNum")?;
    let is_number = is_digits(&number) && number.len() <= MAX_PHONE_DIGITS;
    check(is_number, "PhoneNumFormat", "PhoneNum has 1 to 32 digits.")?;
    Ok(format!("+{dialling_code} {number}"))
}

fn check_area(parameters: &Parameters<'_>, dialling_code: &str) -> Result<(), Refusal> {
    let area = filled(parameters, "Area")?;
    let is_code = area.len() == 2 && area.bytes().all(|byte| byte.is_ascii_uppercase());
    check(is_code, "AreaFormat", "Area is two capital letters.")?;
    let agrees = countries::areas(dialling_code).contains(&area.as_str());
    check(agrees, "AreaContent", "Area does not go with CountryCode.")
}

fn check_industry(parameters: &Parameters<'_>) -> Result<(), Refusal> {
    let parent: String = parameters.required("TradeOne")?;
    let child: String = parameters.required("TradeTwo")?;
    if parent.is_empty() || child.is_empty() {
        let message = "Both levels of industry are needed.";
        return Err(Refusal::new("InvalidParameterValue.TradeInfoEmpty", message));
    }
    if !industries::is_pair(&parent, &child) {
        let message = "TradeTwo is not under TradeOne.";
        return Err(Refusal::new("FailedOperation.TradeInfoIncorrect", message));
    }
    Ok(())
}

fn customer_name(parameters: &Parameters<'_>) -> Result<Option<String>, Refusal> {
    let name = parameters.text("CustomerName")?;
    if name.is_empty() {
        return Ok(None);
    }
    if !NAME_CHARS.contains(&name.chars().count()) || is_digits(&name) {
        return Err(Refusal::invalid_value(
            "CustomerName has 2 to 200 characters, not all digits.",
        ));
    }
    Ok(Some(name))
}

/// A required string that has an error code of its own for being empty.
fn filled(parameters: &Parameters<'_>, name: &str) -> Result<String, Refusal> {
    let text: String = parameters.required(name)?;
    if text.is_empty() {
        let code = format!("InvalidParameterValue.{name}Empty");
        return Err(Refusal::new(&code, format!("{name} is empty.")));
    }
    Ok(text)
}

fn check(holds: bool, aspect: &str, rule: &str) -> Result<(), Refusal> {
    if holds {
        Ok(())
    } else {
        Err(Refusal::new(&format!("InvalidParameter.{aspect}Incorrect"), rule))
    }
}

fn is_digits(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
