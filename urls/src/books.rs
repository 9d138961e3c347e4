use model::Month;

use crate::route::routes;

routes! {
    INVOICES = "/invoices", Read in Invoices;
    invoice(number: &str) = "/invoices/{number}", Read in Invoices;
    record_payment(number: &str) = "/invoices/{number}/payment", Bill in Receivables;
    reverse_payment(id: &str) = "/payments/{id}/reverse", Bill in Receivables;
    RECEIVABLES = "/receivables", Read in Receivables;
    payments(month: Month) = "/receivables/{month}", Read in Receivables;
    ACCOUNT_NAMES = "/settings/accounts", ManageSettings in Settings;
}
