use model::{Month, Uin};

use crate::route::routes;

routes! {
    statement(connection: &str, number: &str) = "/c/{connection}/statements/{number}", Read in Close;
    record_payment(connection: &str, number: &str) = "/c/{connection}/statements/{number}/payment", Bill in Receivables;
    reverse_payment(connection: &str, id: &str) = "/c/{connection}/payments/{id}/reverse", Bill in Receivables;
    receivables(connection: &str) = "/c/{connection}/receivables", Read in Receivables;
    payments(connection: &str, month: Month) = "/c/{connection}/receivables/{month}", Read in Receivables;
    billing(connection: &str, uin: Uin) = "/c/{connection}/customers/{uin}/billing", Read in Receivables;
}
