//! Double entries for an accounting system. The headings are fixed, since an import maps them once.

use books::{accounts::AccountNames, journal::Posting};
use platform_pages::prelude::*;
use tables::Value;

pub async fn download_journal(visit: &Visit, stem: &str, postings: Vec<Posting>) -> Result<Page> {
    let books = visit.desk.books.account_names(&visit.actor).await?;
    visit.download(stem, &headings(), postings.into_iter().map(|posting| row(posting, &books)))
}

fn headings() -> Vec<tables::Heading> {
    let heading = |label| match label {
        "Debit" | "Credit" => tables::Heading::number(label),
        _ => tables::Heading::text(label),
    };
    ["Date", "Entry", "Account", "Debit", "Credit", "Currency", "Customer", "UIN", "Statement"]
        .map(heading)
        .into()
}

fn row(
    Posting { entry, date, account, amount, account_id, customer, invoice }: Posting,
    books: &AccountNames,
) -> Vec<Value> {
    let (debit, credit) =
        if amount.is_negative() { (None, Some(amount.negated())) } else { (Some(amount), None) };
    vec![
        date.into(),
        entry.into(),
        books.of(account).into(),
        debit.into(),
        credit.into(),
        amount.currency.to_string().into(),
        customer.into(),
        account_id.into(),
        invoice.into(),
    ]
}
