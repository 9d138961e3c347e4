use billing::companies::{self, Owned, PaymentTerms, TypedCompany};
use model::Month;
use serde::{Deserialize, Serialize};
use utoipa::ToSchema;

use crate::api::extract::{clearable, set};

#[derive(Serialize, ToSchema)]
pub struct Company {
    id: String,
    name: String,
    /// That of its invoices. Null for that of its bills.
    #[schema(required)]
    currency: Option<String>,
    /// Those that it owns this month.
    accounts: Vec<Account>,
    /// Those that it has owned, owns or will own.
    ownership: Vec<Ownership>,
    /// Empty if it is the name.
    legal_name: String,
    address: String,
    /// `none` if it is known to have none, and empty while it is missing.
    tax_id: String,
    /// Null for the business's default.
    #[schema(required)]
    tax_code: Option<String>,
    /// Null if it has `months_to_pay` instead.
    #[schema(required)]
    payment_days: Option<u16>,
    /// An invoice is due on the last day of the month that is this many after its date.
    #[schema(required)]
    months_to_pay: Option<u8>,
    #[schema(pattern = "^(en|zh-CN)$")]
    language: String,
    /// Where its invoices go, with commas between the addresses.
    emails: String,
    po_number: String,
    /// The salesperson.
    owner: String,
    /// Its name.
    #[schema(required)]
    price_list: Option<String>,
    prepaid: bool,
    /// In the company's currency, or else in the home currency.
    #[schema(required, example = "5000.00")]
    credit_limit: Option<String>,
}

#[derive(Serialize, ToSchema)]
pub struct Account {
    connection: String,
    /// The vendor's, such as a UIN.
    id: String,
}

#[derive(Serialize, ToSchema)]
struct Ownership {
    connection: String,
    id: String,
    name: String,
    /// Null for no beginning.
    #[schema(required)]
    first_month: Option<String>,
    /// Null for no end.
    #[schema(required)]
    last_month: Option<String>,
}

/// The fields mean what they do in a company. One that is left out stays as it is. Null or an
/// empty text clears a text, and null leaves the terms and `prepaid` as they are. A new company
/// needs a `name`.
#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct CompanyChange {
    #[serde(default, deserialize_with = "clearable")]
    name: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    legal_name: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    address: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    tax_id: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    tax_code: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    currency: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    language: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    emails: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    po_number: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    owner: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    price_list: Option<String>,
    #[serde(default, deserialize_with = "clearable")]
    credit_limit: Option<String>,
    /// Replaces `months_to_pay`.
    payment_days: Option<i64>,
    /// Replaces `payment_days`.
    months_to_pay: Option<i64>,
    prepaid: Option<bool>,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Merge {
    /// The id of the company that goes on.
    pub into: String,
}

#[derive(Deserialize, ToSchema)]
#[serde(deny_unknown_fields)]
pub struct Move {
    pub connection: String,
    /// The vendor's id for the account.
    pub id: String,
    /// The first month whose usage is this company's.
    #[schema(example = "2026-01")]
    pub first_month: String,
}

impl CompanyChange {
    pub fn has_both_terms(&self) -> bool {
        self.payment_days.is_some() && self.months_to_pay.is_some()
    }

    pub fn apply(self, typed: &mut TypedCompany) {
        set(&mut typed.name, self.name);
        set(&mut typed.legal_name, self.legal_name);
        set(&mut typed.address, self.address);
        set(&mut typed.tax_id, self.tax_id);
        set(&mut typed.tax_code, self.tax_code);
        set(&mut typed.currency, self.currency);
        set(&mut typed.language, self.language);
        set(&mut typed.emails, self.emails);
        set(&mut typed.po_number, self.po_number);
        set(&mut typed.owner, self.owner);
        set(&mut typed.price_list, self.price_list);
        set(&mut typed.credit_limit, self.credit_limit);
        set(&mut typed.prepaid, self.prepaid);
        set(&mut typed.months_to_pay, self.months_to_pay.map(|months| months.to_string()));
        if let Some(days) = self.payment_days {
            (typed.payment_days, typed.months_to_pay) = (days.to_string(), String::new());
        }
    }
}

impl Company {
    pub fn of(company: companies::Company, this_month: Month) -> Self {
        let accounts = company.accounts_in(this_month).map(Account::from).collect();
        let details = company.details;
        let (payment_days, months_to_pay) = match details.terms {
            PaymentTerms::NetDays(days) => (Some(days), None),
            PaymentTerms::EndOfMonth(months) => (None, Some(months)),
        };
        Self {
            id: company.id.to_string(),
            name: company.name,
            currency: details.currency.map(|currency| currency.to_string()),
            accounts,
            ownership: company.accounts.into_iter().map(Ownership::from).collect(),
            legal_name: details.legal_name,
            address: details.address,
            tax_id: details.tax_id,
            tax_code: company.tax_code,
            payment_days,
            months_to_pay,
            language: details.language,
            emails: details.emails,
            po_number: details.po_number,
            owner: details.owner,
            price_list: company.price_list.map(|list| list.name),
            prepaid: details.is_prepaid,
            credit_limit: details.credit_limit.map(|limit| limit.exact().to_string()),
        }
    }
}

impl From<&companies::Account> for Account {
    fn from(account: &companies::Account) -> Self {
        Self { connection: account.connection.clone(), id: account.id.clone() }
    }
}

impl From<Owned> for Ownership {
    fn from(Owned { account, first_month, last_month, .. }: Owned) -> Self {
        Self {
            connection: account.connection,
            id: account.id,
            name: account.name,
            first_month: (first_month != Month::FIRST).then(|| first_month.to_string()),
            last_month: (last_month != Month::LAST).then(|| last_month.to_string()),
        }
    }
}
