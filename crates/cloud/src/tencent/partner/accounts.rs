//! Opening an account for a new customer.

use model::VendorFailure;
use secrecy::{ExposeSecret, SecretString};
use serde_json::json;

use super::Partner;
use crate::{
    Receipt, Result, Words,
    record::{Decoded, Record},
    transport::Action,
};

const COUNTRIES: Action = Action::read("GetCountryCodes", 5);
const INDUSTRIES: Action = Action::read("GetTradeConfigList", 5);
const SEND_CODE: Action = Action::write("SendVerifyCode", 5);
pub(super) const CREATE_ACCOUNT: Action = Action::write("CreateAccount", 5);
/// The vendor lists these, and then opens no account in them.
const REFUSED_DIALLING_CODES: [&str; 3] = ["7", "86", "380"];

#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Country {
    /// Two letters, as in ISO 3166.
    pub code: String,
    pub dialling_code: String,
    pub name: Words,
}

/// An industry of the second level, with the sector that it is in.
#[derive(Debug, Clone, Default, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct Industry {
    pub id: String,
    pub name: String,
    pub sector_id: String,
    pub sector: String,
}

#[derive(Debug, Clone, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
pub struct NewAccount {
    pub is_company: bool,
    pub name: String,
    pub email: String,
    pub country: Country,
    /// Digits only, without the dialling code.
    pub phone: String,
    pub industry: Industry,
}

impl Partner {
    /// Those in which an account can be opened.
    pub async fn countries(&self) -> Result<Vec<Country>> {
        let mut all = self.data(COUNTRIES, json!({}), country).await?;
        all.retain(|one| !one.code.is_empty() && !one.dialling_code.is_empty());
        all.retain(|one| !REFUSED_DIALLING_CODES.contains(&one.dialling_code.as_str()));
        Ok(all)
    }

    pub async fn industries(&self) -> Result<Vec<Industry>> {
        Ok(self.0.call(INDUSTRIES, &json!({})).await?.rows("TradeList", industries_in)?.concat())
    }

    pub async fn send_code(&self, to: &NewAccount) -> Result<Receipt> {
        let parameters = json!({ "CountryCode": to.country.dialling_code, "PhoneNum": to.phone });
        Ok(self.0.confirm(SEND_CODE, &parameters).await?.receipt())
    }

    /// The receipt's id is the new UIN.
    pub async fn create_account(
        &self,
        account: &NewAccount,
        code: &str,
        password: &SecretString,
    ) -> Result<Receipt> {
        let password = password.expose_secret();
        let parameters = json!({
            "AccountType": if account.is_company { "company" } else { "personal" },
            "CustomerName": account.name,
            "Mail": account.email,
            "Password": password,
            "ConfirmPassword": password,
            "CountryCode": account.country.dialling_code,
            "Area": account.country.code,
            "PhoneNum": account.phone,
            "VerifyCode": code,
            "TradeOne": account.industry.sector_id,
            "TradeTwo": account.industry.id,
        });
        let reply =
            self.0.call(CREATE_ACCOUNT, &parameters).await.map_err(without_vendors_words)?;
        let uin = reply.decode(|fields| fields.uin("Uin"))?;
        Ok(Receipt { new_id: uin.to_string(), ..reply.receipt() })
    }
}

/// They could quote the request, and so the password, escaped in any way.
fn without_vendors_words(mut failure: VendorFailure) -> VendorFailure {
    if failure.code.is_some() {
        failure.message.clear();
    }
    failure
}

fn country(row: &Record) -> Decoded<Country> {
    Ok(Country {
        // The vendor's own misspelling.
        code: row.first_text(&["IOS2", "ISO2"]),
        dialling_code: row.text("Code").trim_start_matches('+').to_owned(),
        name: Words::read(row, "Name", "EnName"),
    })
}

fn industries_in(sector: &Record) -> Decoded<Vec<Industry>> {
    let industry = |row: &Record| {
        Ok(Industry {
            id: row.required_text("Id")?,
            name: row.text("Name"),
            sector_id: sector.required_text("Id")?,
            sector: sector.text("Name"),
        })
    };
    sector.list("Children")?.iter().map(industry).collect()
}
