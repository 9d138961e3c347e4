//! Double entries for an accounting system. The headings are fixed, since an import maps them once.

use desk::{
    Result,
    statements::{Books, Heading, Posting},
};
use model::Month;
use tables::Value;

use crate::web::{Page, Visit};

pub async fn month_journal(visit: Visit) -> Result<Page> {
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let issued = visit.desk.month_statements(&visit.actor, &connection, month).await?;
    let postings = issued.iter().flat_map(Heading::postings).collect();
    download_journal(&visit, &format!("journal-{connection}-{month}"), postings).await
}

pub async fn download_journal(visit: &Visit, stem: &str, postings: Vec<Posting>) -> Result<Page> {
    let books = visit.desk.books(&visit.actor).await?;
    visit.download(stem, &headings(), postings.into_iter().map(|posting| row(posting, &books)))
}

pub fn headings() -> Vec<tables::Heading> {
    let heading = |label| match label {
        "Debit" | "Credit" => tables::Heading::number(label),
        _ => tables::Heading::text(label),
    };
    ["Date", "Entry", "Account", "Debit", "Credit", "Currency", "Customer", "UIN", "Statement"]
        .map(heading)
        .into()
}

pub fn row(
    Posting { entry, date, account, amount, uin, customer, statement }: Posting,
    books: &Books,
) -> Vec<Value> {
    let (debit, credit) =
        if amount.is_negative() { (None, Some(amount.negated())) } else { (Some(amount), None) };
    vec![
        date.into(),
        entry.into(),
        books.account(account).into(),
        debit.into(),
        credit.into(),
        amount.currency.to_string().into(),
        customer.into(),
        uin.into(),
        statement.into(),
    ]
}
