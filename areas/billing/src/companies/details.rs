//! Whom a company's invoices are made out to, and on what terms.

use access::prelude::*;
use courier::Recipients;
use jiff::{ToSpan, civil::Date};
use model::{Cash, Currency};
use platform::{Marked, db::stored_as_json, form::Form};
use serde::{Deserialize, Serialize};

use super::Company;
use crate::{
    BillingProblem,
    business::{MAX_ADDRESS_CHARS, MAX_NAME_CHARS, MAX_TAX_ID_CHARS},
};

/// The tax id of a company that is known to have none. A blank one is still missing.
pub const NO_TAX_ID: &str = "none";
const WAYS_TO_SAY_NONE: [&str; 4] = [NO_TAX_ID, "n/a", "无", "無"];
pub(crate) const LANGUAGES: [&str; 2] = ["en", "zh-CN"];
const MAX_EMAILS_CHARS: usize = 1000;
pub(crate) const MAX_PO_CHARS: usize = 64;
const MAX_PAYMENT_DAYS: u16 = 365;

/// Its JSON is stored, so fields may be added but never renamed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Details {
    /// Blank if it is the company's name.
    pub legal_name: String,
    pub address: String,
    pub tax_id: String,
    pub terms: PaymentTerms,
    pub language: String,
    /// `None` for that of its bills.
    pub currency: Option<Currency>,
    /// Where its invoices go, besides to the contacts who get them.
    pub emails: String,
    pub po_number: String,
    /// The salesperson.
    pub owner: String,
    pub is_prepaid: bool,
    pub credit_limit: Option<Cash>,
}
stored_as_json!(Details);

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub enum PaymentTerms {
    NetDays(u16),
    /// The last day of the month that is this many after the invoice's date.
    EndOfMonth(u8),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, Form)]
#[serde(default)]
pub struct TypedCompany {
    pub name: String,
    pub legal_name: String,
    pub address: String,
    pub tax_id: String,
    /// Blank for the business's default.
    pub tax_code: String,
    /// Blank for `payment_days`. Otherwise, at the end of which following month they pay.
    pub months_to_pay: String,
    pub payment_days: String,
    pub language: String,
    pub currency: String,
    pub emails: String,
    pub po_number: String,
    pub owner: String,
    /// Its name, or blank for none.
    pub price_list: String,
    pub prepaid: bool,
    /// In the company's currency, or else in the home currency.
    pub credit_limit: String,
}

impl PaymentTerms {
    pub const MAX_MONTHS: u8 = 3;
    const USUAL_DAYS: u16 = 30;

    pub fn due_on(self, issued_on: Date) -> Date {
        match self {
            Self::NetDays(days) => issued_on.saturating_add(i64::from(days).days()),
            Self::EndOfMonth(months) => {
                issued_on.saturating_add(i64::from(months).months()).last_of_month()
            }
        }
    }
}

impl Default for Details {
    fn default() -> Self {
        Self {
            legal_name: String::new(),
            address: String::new(),
            tax_id: String::new(),
            terms: PaymentTerms::NetDays(PaymentTerms::USUAL_DAYS),
            language: LANGUAGES[0].to_owned(),
            currency: None,
            emails: String::new(),
            po_number: String::new(),
            owner: String::new(),
            is_prepaid: false,
            credit_limit: None,
        }
    }
}

impl Default for TypedCompany {
    fn default() -> Self {
        Self::of(String::new(), Details::default())
    }
}

impl Marked for TypedCompany {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl From<&Company> for TypedCompany {
    fn from(company: &Company) -> Self {
        Self {
            tax_code: company.tax_code.clone().unwrap_or_default(),
            price_list: company.price_list.clone().map(|list| list.name).unwrap_or_default(),
            ..Self::of(company.name.clone(), company.details.clone())
        }
    }
}

impl TypedCompany {
    fn of(name: String, details: Details) -> Self {
        let (months_to_pay, days) = match details.terms {
            PaymentTerms::NetDays(days) => (String::new(), days),
            PaymentTerms::EndOfMonth(months) => (months.to_string(), PaymentTerms::USUAL_DAYS),
        };
        Self {
            name,
            legal_name: details.legal_name,
            address: details.address,
            tax_id: details.tax_id,
            tax_code: String::new(),
            months_to_pay,
            payment_days: days.to_string(),
            language: details.language,
            currency: details.currency.map(|currency| currency.to_string()).unwrap_or_default(),
            emails: details.emails,
            po_number: details.po_number,
            owner: details.owner,
            price_list: String::new(),
            prepaid: details.is_prepaid,
            credit_limit: details.credit_limit.map(|it| it.exact().to_string()).unwrap_or_default(),
        }
    }

    pub(super) fn details(&self, home: Currency, checks: &mut Checks) -> Option<Details> {
        let mut line = |field, typed, limit| checks.field(field, input::line(typed, limit));
        let legal_name = line(Self::LEGAL_NAME, &self.legal_name, MAX_NAME_CHARS);
        let tax_id = line(Self::TAX_ID, &self.tax_id, MAX_TAX_ID_CHARS).map(|id| {
            if WAYS_TO_SAY_NONE.contains(&id.to_lowercase().as_str()) {
                NO_TAX_ID.to_owned()
            } else {
                id
            }
        });
        let po_number = line(Self::PO_NUMBER, &self.po_number, MAX_PO_CHARS);
        let owner = line(Self::OWNER, &self.owner, MAX_NAME_CHARS);
        let address = input::optional_paragraphs(&self.address, MAX_ADDRESS_CHARS);
        let address = checks.field(Self::ADDRESS, address);
        let terms = self.terms(checks);
        let language = LANGUAGES.into_iter().find(|known| *known == self.language);
        let language = checks.field(Self::LANGUAGE, language.ok_or(Problem::NotAChoice));
        let currency = input::unless_blank(&self.currency, input::currency);
        let currency = checks.field(Self::CURRENCY, currency);
        let emails = input::unless_blank(&self.emails, |emails| {
            Recipients::read(emails)?;
            input::line(emails, MAX_EMAILS_CHARS)
        });
        let emails = checks.field(Self::EMAILS, emails);
        let unit = currency.flatten().unwrap_or(home);
        let limit = input::unless_blank(&self.credit_limit, |typed| {
            match input::positive_cash(typed, unit) {
                Err(Problem::AmountZero) => Ok(Cash::zero(unit)),
                read => read,
            }
        });
        let credit_limit = checks.field(Self::CREDIT_LIMIT, limit);
        Some(Details {
            legal_name: legal_name?,
            address: address?,
            tax_id: tax_id?,
            terms: terms?,
            language: language?.to_owned(),
            currency: currency?,
            emails: emails?.unwrap_or_default(),
            po_number: po_number?,
            owner: owner?,
            is_prepaid: self.prepaid,
            credit_limit: credit_limit?,
        })
    }

    fn terms(&self, checks: &mut Checks) -> Option<PaymentTerms> {
        if !self.months_to_pay.trim().is_empty() {
            let months = input::count(&self.months_to_pay, PaymentTerms::MAX_MONTHS.into());
            let months = checks.field(Self::MONTHS_TO_PAY, months)?;
            return months.try_into().ok().map(PaymentTerms::EndOfMonth);
        }
        let days = input::whole_number(&self.payment_days).ok().and_then(|it| it.try_into().ok());
        let too_many = BillingProblem::DaysRange { limit: MAX_PAYMENT_DAYS.into() };
        let days = days.filter(|days| *days <= MAX_PAYMENT_DAYS).ok_or(too_many.into());
        checks.field(Self::PAYMENT_DAYS, days).map(PaymentTerms::NetDays)
    }
}
