//! Whom a customer's statements are made out to, and on what terms.

use std::collections::BTreeMap;

use access::prelude::*;
use courier::Recipients;
use customers::CustomerRow;
use model::{Currency, Percent};
use platform::{
    Marked,
    db::{stored_as_json, to_json},
    form::Form,
};
use serde::{Deserialize, Serialize};

use crate::{
    BillingDesk, BillingProblem,
    statements::{MAX_ADDRESS_CHARS, MAX_TAX_ID_CHARS, Whose},
};

const LANGUAGES: [&str; 2] = ["en", "zh-CN"];
const MAX_NAME_CHARS: usize = 200;
const MAX_EMAILS_CHARS: usize = 1000;
const MAX_PAYMENT_DAYS: u16 = 365;

/// Its JSON is stored and frozen into statements, so fields may be added but never renamed.
#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct BillingDetails {
    /// Blank for the name that the vendor has.
    pub legal_name: String,
    pub address: String,
    pub tax_id: String,
    pub tax_percent: Percent,
    pub payment_days: u16,
    pub language: String,
    /// `None` for that of the bill.
    pub currency: Option<Currency>,
    /// Blank for the address that the vendor has.
    pub emails: String,
}
stored_as_json!(BillingDetails);

impl Default for BillingDetails {
    fn default() -> Self {
        Self {
            legal_name: String::new(),
            address: String::new(),
            tax_id: String::new(),
            tax_percent: Percent::default(),
            payment_days: 30,
            language: LANGUAGES[0].to_owned(),
            currency: None,
            emails: String::new(),
        }
    }
}

#[derive(Debug, Clone, Default, Deserialize, Form)]
pub struct TypedDetails {
    pub legal_name: String,
    pub address: String,
    pub tax_id: String,
    pub tax_percent: String,
    pub payment_days: String,
    pub language: String,
    pub currency: String,
    pub emails: String,
}

impl Marked for BillingDetails {
    fn marked(&self) -> impl std::fmt::Debug {
        self
    }
}

impl BillingDesk {
    pub async fn billing_details(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
    ) -> Result<BillingDetails> {
        details_of(self.customers.customer(actor, connection, uin).await?.row(), &self.db).await
    }

    pub async fn set_billing_details(
        &self,
        actor: &Actor,
        connection: &str,
        uin: Uin,
        typed: &TypedDetails,
    ) -> Result<()> {
        actor.require(Permission::Bill)?;
        let customer = self.customers.customer(actor, connection, uin).await?;
        let mut checks = Checks::default();
        let new = typed.check(&mut checks).ok_or_else(|| checks.into_error())?;
        let mut tx = self.db.write().await?;
        let old = details_of(customer.row(), &mut tx).await?;
        if old == new {
            return Ok(());
        }
        actor.require_unchanged(&old)?;
        let upsert = sql!(
            "INSERT INTO billing_details (connection_id, uin, details) VALUES (?, ?, ?)
             ON CONFLICT (connection_id, uin) DO UPDATE SET details = excluded.details",
            customer.connection_id,
            uin,
            new
        );
        upsert.run(&mut tx).await?;
        customer.row().note_legal_name(&new.legal_name, &mut tx).await?;
        let entry = Entry {
            old_value: Some(to_json(&old)),
            new_value: Some(to_json(&new)),
            ..customer.entry(actor, Action::BillingDetailsChanged)
        };
        self.access.audit(&mut tx, entry).await?;
        tx.commit().await
    }
}

async fn details_of<'a>(
    customer: CustomerRow,
    target: impl Into<Target<'a>>,
) -> Result<BillingDetails> {
    Ok(all_details(customer.into(), target).await?.remove(&customer.uin).unwrap_or_default())
}

/// Of those who have any.
pub(crate) async fn all_details<'a>(
    whose: Whose,
    target: impl Into<Target<'a>>,
) -> Result<BTreeMap<Uin, BillingDetails>> {
    let all = sql!("SELECT uin, details FROM billing_details").then(whose.only());
    Ok(all.all::<(Uin, BillingDetails)>(target).await?.into_iter().collect())
}

impl TypedDetails {
    fn check(&self, checks: &mut Checks) -> Option<BillingDetails> {
        let legal_name =
            checks.field(TypedDetails::LEGAL_NAME, input::line(&self.legal_name, MAX_NAME_CHARS));
        let address = checks.field(
            TypedDetails::ADDRESS,
            input::optional_paragraphs(&self.address, MAX_ADDRESS_CHARS),
        );
        let tax_id =
            checks.field(TypedDetails::TAX_ID, input::line(&self.tax_id, MAX_TAX_ID_CHARS));
        let tax_percent =
            input::unless_blank(&self.tax_percent, |tax| Percent::read_typed(tax, 100));
        let tax_percent = checks.field(TypedDetails::TAX_PERCENT, tax_percent);
        let days =
            input::whole_number(&self.payment_days).ok().and_then(|days| days.try_into().ok());
        let days = days.filter(|days| *days <= MAX_PAYMENT_DAYS);
        let payment_days = checks.field(
            TypedDetails::PAYMENT_DAYS,
            days.ok_or(BillingProblem::DaysRange { limit: MAX_PAYMENT_DAYS.into() }.into()),
        );
        let language = LANGUAGES.into_iter().find(|known| *known == self.language);
        let language = checks.field(TypedDetails::LANGUAGE, language.ok_or(Problem::NotAChoice));
        let currency = checks
            .field(TypedDetails::CURRENCY, input::unless_blank(&self.currency, input::choice));
        let emails = input::unless_blank(&self.emails, |emails| {
            Recipients::read(emails)?;
            input::line(emails, MAX_EMAILS_CHARS)
        });
        let emails = checks.field(TypedDetails::EMAILS, emails);
        Some(BillingDetails {
            legal_name: legal_name?,
            address: address?,
            tax_id: tax_id?,
            tax_percent: tax_percent?.unwrap_or_default(),
            payment_days: payment_days?,
            language: language?.to_owned(),
            currency: currency?,
            emails: emails?.unwrap_or_default(),
        })
    }
}

impl From<BillingDetails> for TypedDetails {
    fn from(details: BillingDetails) -> Self {
        Self {
            legal_name: details.legal_name,
            address: details.address,
            tax_id: details.tax_id,
            tax_percent: details.tax_percent.to_string(),
            payment_days: details.payment_days.to_string(),
            language: details.language,
            currency: details.currency.map(|currency| currency.to_string()).unwrap_or_default(),
            emails: details.emails,
        }
    }
}
