//! The addresses of prices, statements, margin and receivables.

use billing::pricing::PriceKind;
use model::{Currency, Month, Uin};

use super::{customer, overview, segment};

pub const LETTERHEAD: &str = "/settings/letterhead";
pub const LOGO: &str = "/settings/logo";
pub const LOGO_IMAGE: &str = "/settings/logo/image";
pub const BOOKS: &str = "/settings/books";

pub fn latest_close(connection: &str) -> String {
    format!("{}/close", overview(connection))
}

pub fn close(connection: &str, month: Month) -> String {
    format!("{}/{month}", latest_close(connection))
}

pub fn issue_all(connection: &str, month: Month) -> String {
    format!("{}/issue", close(connection, month))
}

pub fn email_all(connection: &str, month: Month) -> String {
    format!("{}/email", close(connection, month))
}

pub fn month_zip(connection: &str, month: Month) -> String {
    format!("{}/zip", close(connection, month))
}

pub fn customers_zip(connection: &str, month: Month) -> String {
    format!("{}/for-customers", close(connection, month))
}

pub fn bill_change(connection: &str, month: Month, uin: Uin) -> String {
    format!("{}/changes/{uin}", close(connection, month))
}

pub fn exchange_rate(connection: &str, month: Month, from: Currency, to: Currency) -> String {
    format!("{}/rates/{from}/{to}", close(connection, month))
}

pub fn draft(connection: &str, month: Month, uin: Uin) -> String {
    format!("{}/drafts/{uin}", close(connection, month))
}

pub fn statement(connection: &str, number: &str) -> String {
    format!("{}/statements/{}", overview(connection), segment(number))
}

pub fn credit_note(connection: &str, number: &str) -> String {
    format!("{}/credit", statement(connection, number))
}

pub fn email_statement(connection: &str, number: &str) -> String {
    format!("{}/email", statement(connection, number))
}

pub fn record_payment(connection: &str, number: &str) -> String {
    format!("{}/payment", statement(connection, number))
}

pub fn reverse_payment(connection: &str, id: &str) -> String {
    format!("{}/payments/{}/reverse", overview(connection), segment(id))
}

pub fn receivables(connection: &str) -> String {
    format!("{}/receivables", overview(connection))
}

pub fn payments(connection: &str, month: Month) -> String {
    format!("{}/{month}", receivables(connection))
}

pub fn billing(connection: &str, uin: Uin) -> String {
    format!("{}/billing", customer(connection, uin))
}

pub fn billing_details(connection: &str, uin: Uin) -> String {
    format!("{}/details", billing(connection, uin))
}

pub fn latest_margin(connection: &str) -> String {
    format!("{}/margin", overview(connection))
}

pub fn margin(connection: &str, month: Month) -> String {
    format!("{}/{month}", latest_margin(connection))
}

pub fn prices(connection: &str) -> String {
    format!("{}/prices", overview(connection))
}

pub fn new_price(connection: &str, kind: PriceKind) -> String {
    format!("{}/new/{kind}", prices(connection))
}

pub fn price(connection: &str, id: &str) -> String {
    format!("{}/{}", prices(connection), segment(id))
}
