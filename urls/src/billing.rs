use billing::pricing::PriceKind;
use model::{Currency, Month, Uin};

use crate::route::routes;

routes! {
    latest_close(connection: &str) = "/c/{connection}/close", Read in Close;
    close(connection: &str, month: Month) = "/c/{connection}/close/{month}", Read in Close;
    issue_all(connection: &str, month: Month) = "/c/{connection}/close/{month}/issue", Bill in Close;
    email_all(connection: &str, month: Month) = "/c/{connection}/close/{month}/email", Bill in Close;
    month_zip(connection: &str, month: Month) = "/c/{connection}/close/{month}/zip", Read in Close;
    customers_zip(connection: &str, month: Month) = "/c/{connection}/close/{month}/for-customers", Read in Close;
    bill_change(connection: &str, month: Month, uin: Uin) =
        "/c/{connection}/close/{month}/changes/{uin}", Read in Close;
    exchange_rate(connection: &str, month: Month, from: Currency, to: Currency) =
        "/c/{connection}/close/{month}/rates/{from}/{to}", Bill in Close;
    draft(connection: &str, month: Month, uin: Uin) = "/c/{connection}/close/{month}/drafts/{uin}", Read in Close;
    credit_note(connection: &str, number: &str) = "/c/{connection}/statements/{number}/credit", Bill in Close;
    email_statement(connection: &str, number: &str) = "/c/{connection}/statements/{number}/email", Bill in Close;
    latest_margin(connection: &str) = "/c/{connection}/margin", Read in Close;
    margin(connection: &str, month: Month) = "/c/{connection}/margin/{month}", Read in Close;
    prices(connection: &str) = "/c/{connection}/prices", Read in Close;
    new_price(connection: &str, kind: PriceKind) = "/c/{connection}/prices/new/{kind}", Bill in Close;
    price(connection: &str, id: &str) = "/c/{connection}/prices/{id}", Bill in Close;
    billing_details(connection: &str, uin: Uin) =
        "/c/{connection}/customers/{uin}/billing/details", Bill in Receivables;
    COMPANY = "/settings/company", ManageSettings in Settings;
    LETTERHEAD = "/settings/letterhead", ManageSettings in Settings;
    LOGO = "/settings/logo", ManageSettings in Settings;
    LOGO_IMAGE = "/settings/logo/image", ManageSettings in Settings;
    BOOKS = "/settings/books", ManageSettings in Settings;
}
