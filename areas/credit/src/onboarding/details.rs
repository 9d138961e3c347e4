//! What is known of a new customer, short of the two secrets.

use access::prelude::*;
use customers::MAX_REMARK_CHARS;
use model::read_typed_amount;
use platform::{db::stored_as_json, form::Form};
use serde::{Deserialize, Serialize};

use super::{Country, Industry, NewAccount};
use crate::{CreditProblem, allocations::MAX_REASON_CHARS};

const NAME_CHARS: std::ops::RangeInclusive<usize> = 2..=200;
const MAX_PHONE_DIGITS: usize = 32;

#[derive(Debug, Clone, Default, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct TypedCustomer {
    /// `company` or `personal`.
    pub account_type: String,
    pub name: String,
    pub email: String,
    /// A [`Country::code`].
    pub country: String,
    pub phone: String,
    /// An [`Industry::id`].
    pub industry: String,
    pub remark: String,
    pub credit: String,
    pub reason: String,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct Details {
    pub account: NewAccount,
    pub remark: String,
    /// The first credit, and the reason for it.
    pub credit: Option<(Amount, String)>,
}
stored_as_json!(Details);

impl TypedCustomer {
    pub(super) fn check(&self, countries: &[Country], industries: &[Industry]) -> Result<Details> {
        let mut checks = Checks::default();
        let is_company = match self.account_type.as_str() {
            "company" => Ok(true),
            "personal" => Ok(false),
            _ => Err(Problem::NotAChoice),
        };
        let is_company = checks.field(TypedCustomer::ACCOUNT_TYPE, is_company);
        let name = checks.field(TypedCustomer::NAME, name(&self.name));
        let email = checks.field(TypedCustomer::EMAIL, input::email(&self.email));
        let country = countries.iter().find(|one| one.code == self.country);
        let country =
            checks.field(TypedCustomer::COUNTRY, country.cloned().ok_or(Problem::NotAChoice));
        let phone = checks.field(TypedCustomer::PHONE, phone(&self.phone, country.as_ref()));
        let industry = industries.iter().find(|one| one.id == self.industry);
        let industry =
            checks.field(TypedCustomer::INDUSTRY, industry.cloned().ok_or(Problem::NotAChoice));
        let remark =
            checks.field(TypedCustomer::REMARK, input::line(&self.remark, MAX_REMARK_CHARS));
        let credit = self.first_credit(&mut checks);
        let details = || {
            let account = NewAccount {
                is_company: is_company?,
                name: name?,
                email: email?,
                country: country?,
                phone: phone?,
                industry: industry?,
            };
            Some(Details { account, remark: remark?, credit: credit? })
        };
        details().ok_or_else(|| checks.into_error())
    }

    fn first_credit(&self, checks: &mut Checks) -> Option<Option<(Amount, String)>> {
        let amount = match input::unless_blank(&self.credit, read_typed_amount) {
            Ok(None) | Err(Problem::AmountZero) => return Some(None),
            Ok(Some(amount)) if amount.is_negative() => Err(Problem::LimitNegative),
            Ok(Some(amount)) => Ok(amount),
            Err(problem) => Err(problem),
        };
        let amount = checks.field(TypedCustomer::CREDIT, amount);
        let reason = checks
            .field(TypedCustomer::REASON, input::required_line(&self.reason, MAX_REASON_CHARS));
        amount.zip(reason).map(Some)
    }
}

impl From<Details> for TypedCustomer {
    fn from(Details { account, remark, credit }: Details) -> Self {
        let (credit, reason) =
            credit.map(|(amount, reason)| (amount.to_string(), reason)).unwrap_or_default();
        Self {
            account_type: if account.is_company { "company" } else { "personal" }.to_owned(),
            name: account.name,
            email: account.email,
            country: account.country.code,
            phone: account.phone,
            industry: account.industry.id,
            remark,
            credit,
            reason,
        }
    }
}

fn name(typed: &str) -> std::result::Result<String, Problem> {
    match input::required_line(typed, *NAME_CHARS.end())? {
        name if name.chars().count() < *NAME_CHARS.start() => {
            Err(Problem::TooShort { limit: *NAME_CHARS.start() })
        }
        name if name.chars().all(char::is_numeric) => Err(CreditProblem::NameOnlyDigits.into()),
        name => Ok(name),
    }
}

/// People paste a number as it is printed. The vendor wants its digits, without the dialling code.
fn phone(typed: &str, country: Option<&Country>) -> std::result::Result<String, Problem> {
    let plain: String = input::narrow_digits(typed)
        .filter(|&c| !c.is_whitespace() && !"-.()".contains(c))
        .collect();
    let digits = match (plain.strip_prefix(['+', '＋']), country) {
        _ if plain.is_empty() => return Err(Problem::Required),
        (Some(whole), Some(country)) => {
            whole.strip_prefix(&country.dialling_code).ok_or(CreditProblem::PhoneOfOtherCountry)?
        }
        (whole, _) => whole.unwrap_or(&plain),
    };
    let is_number = (1..=MAX_PHONE_DIGITS).contains(&digits.len())
        && digits.bytes().all(|byte| byte.is_ascii_digit());
    is_number.then(|| digits.to_owned()).ok_or(CreditProblem::NotAPhoneNumber.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_number_is_read_as_people_write_it() {
        let hong_kong = Country { dialling_code: "852".into(), ..Country::default() };
        let read = |typed| phone(typed, Some(&hong_kong));
        for typed in ["55501234", " 5550 1234", "+852 5550-1234", "(+852) ５５５０１２３４"]
        {
            assert_eq!(read(typed).as_deref(), Ok("55501234"), "{typed}");
        }
        assert_eq!(read("85255501").as_deref(), Ok("85255501"));
        assert_eq!(read("+65 5550 1234"), Err(CreditProblem::PhoneOfOtherCountry.into()));
        for typed in ["+852", "5550 1234 ext 2", "123456789012345678901234567890123"] {
            assert_eq!(read(typed), Err(CreditProblem::NotAPhoneNumber.into()), "{typed}");
        }
    }
}
