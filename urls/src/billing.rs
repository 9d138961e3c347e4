use billing::{
    companies::Account,
    moving_in::Subject,
    pricing::{Holder, PriceKind},
};
use model::{CompanyId, Currency, Month};

use crate::{route::routes, with};

routes! {
    LATEST_CLOSE = "/close", Read in Close;
    close(month: Month) = "/close/{month}", Read in Close;
    issue_all(month: Month) = "/close/{month}/issue", Bill in Close;
    email_all(month: Month) = "/close/{month}/email", Bill in Close;
    month_zip(month: Month) = "/close/{month}/zip", Read in Close;
    customers_zip(month: Month) = "/close/{month}/for-customers", Read in Close;
    bill_change(month: Month, connection: &str, account: &str) =
        "/close/{month}/changes/{connection}/{account}", Read in Close;
    exchange_rate(month: Month, from: Currency, to: Currency) = "/close/{month}/rates/{from}/{to}", Bill in Close;
    draft(month: Month, company: CompanyId) = "/close/{month}/drafts/{company}", Read in Close;
    credit_note(number: &str) = "/invoices/{number}/credit", Bill in Invoices;
    email_invoice(number: &str) = "/invoices/{number}/email", Bill in Invoices;
    latest_margin(connection: &str) = "/c/{connection}/margin", Read in Margin;
    margin(connection: &str, month: Month) = "/c/{connection}/margin/{month}", Read in Margin;
    PRICES = "/prices", Read in Prices;
    new_shared_price(kind: PriceKind) = "/prices/new/{kind}", Bill in Prices;
    price(price: &str) = "/prices/{price}", Bill in Prices;
    NEW_PRICE_LIST = "/price-lists/new", Bill in Prices;
    price_list(list: i64) = "/price-lists/{list}", Read in Prices;
    edit_price_list(list: i64) = "/price-lists/{list}/edit", Bill in Prices;
    edit_company(company: CompanyId) = "/companies/{company}/edit", Bill in Companies;
    NEW_COMPANY = "/companies/new", Bill in Companies;
    new_contact(company: CompanyId) = "/companies/{company}/contacts/new", Bill in Companies;
    contact(company: CompanyId, contact: &str) = "/companies/{company}/contacts/{contact}", Bill in Companies;
    NEW_INVOICE = "/new-invoice", Bill in Invoices;
    one_off(company: CompanyId) = "/companies/{company}/invoice", Bill in Invoices;
    IMPORT_COMPANIES = "/import/companies", Bill in Companies;
    companies_upload(id: &str) = "/import/companies/{id}", Bill in Companies;
    IMPORT_PRICES = "/import/prices", Bill in Prices;
    prices_upload(id: &str) = "/import/prices/{id}", Bill in Prices;
    IMPORT_OPEN_ITEMS = "/import/open-items", Bill in Receivables;
    open_items_upload(id: &str) = "/import/open-items/{id}", Bill in Receivables;
    BUSINESS = "/settings/business", ManageSettings in Settings;
    HOW_TO_PAY = "/settings/how-to-pay", ManageSettings in Settings;
    email_template(language: &str) = "/settings/invoice-email/{language}", ManageSettings in Settings;
    LOGO = "/settings/logo", ManageSettings in Settings;
    LOGO_IMAGE = "/settings/logo/image", ManageSettings in Settings;
    NUMBERING = "/settings/numbering", ManageSettings in Settings;
    NEW_TAX_CODE = "/settings/new-tax-code", ManageSettings in Settings;
    tax_code(code: &str) = "/settings/tax-codes/{code}", ManageSettings in Settings;
}

pub fn new_price(kind: PriceKind, holder: &Holder) -> String {
    let url = new_shared_price(kind);
    match holder {
        Holder::Everyone => url,
        Holder::List(list) => with(&url, "list", &list.id.to_string()),
        Holder::Company(id) => with(&url, "company", &id.to_string()),
    }
}

/// The page that lists this holder's prices.
pub fn prices_of(holder: &Holder) -> String {
    match holder {
        Holder::Everyone => PRICES.to_owned(),
        Holder::List(list) => price_list(list.id),
        Holder::Company(id) => crate::company(*id),
    }
}

pub fn import(subject: Subject) -> &'static str {
    match subject {
        Subject::Companies => IMPORT_COMPANIES,
        Subject::Prices => IMPORT_PRICES,
        Subject::OpenItems => IMPORT_OPEN_ITEMS,
    }
}

/// The preview of an upload.
pub fn import_preview(subject: Subject, id: &str) -> String {
    match subject {
        Subject::Companies => companies_upload(id),
        Subject::Prices => prices_upload(id),
        Subject::OpenItems => open_items_upload(id),
    }
}

pub fn change_to_bill(month: Month, account: &Account) -> String {
    bill_change(month, &account.connection, &account.id)
}
