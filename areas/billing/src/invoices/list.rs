//! All invoices, across months and connections.

use access::prelude::*;
use jiff::civil::Date;
use model::{Cash, CompanyId, Page, Paging};
use platform::text::{likenesses, words};

use super::{Heading, Kind, invoice::visible_headings};
use crate::BillingDesk;

#[derive(Debug, Clone, Default)]
pub struct InvoiceQuery {
    /// Every word must be in its number, in the name that it bears, or in a name of its company.
    pub search: String,
    pub company: Option<CompanyId>,
    /// That of the usage or the service, not of its date.
    pub month: Option<Month>,
    /// The first and the last date that it may bear.
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub kind: Option<Kind>,
    pub status: Option<Status>,
    pub sort: InvoiceSort,
    pub is_ascending: bool,
    pub paging: Paging,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter)]
#[strum(serialize_all = "snake_case")]
pub enum Status {
    /// Overdue ones too.
    Outstanding,
    Overdue,
    Settled,
    Cancelled,
    /// It stands or is a credit note, and has never been emailed.
    Unsent,
}

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum InvoiceSort {
    #[default]
    Date,
    Number,
    Company,
    Month,
    Due,
    Total,
    Outstanding,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct InvoiceList {
    pub page: Page<Heading>,
    /// Of all pages, one for each currency. Opening items were invoiced elsewhere, and count only as outstanding.
    pub invoiced: Vec<Cash>,
    pub outstanding: Vec<Cash>,
}

#[derive(FromRow)]
struct Sums {
    #[row(cash)]
    invoiced: Cash,
    #[row(cash)]
    outstanding: Cash,
}

impl BillingDesk {
    pub async fn invoices(&self, actor: &Actor, query: &InvoiceQuery) -> Result<InvoiceList> {
        let found = sql!("FROM (")
            .then(query.narrow(visible_headings(actor)?))
            .then(sql!(") AS found WHERE"));
        let found = found.then(match query.status {
            None => sql!("1 = 1"),
            Some(Status::Outstanding) => sql!("balance > 0"),
            Some(Status::Overdue) => sql!("balance > 0 AND due_on < ?", self.today()),
            Some(Status::Settled) => {
                sql!("corrects IS NULL AND cancelled_by IS NULL AND COALESCE(balance, 0) <= 0")
            }
            Some(Status::Cancelled) => sql!("cancelled_by IS NOT NULL"),
            Some(Status::Unsent) => {
                sql!("kind <> 'opening' AND cancelled_by IS NULL AND mail IS NULL")
            }
        });
        let sums = sql!(
            "SELECT currency, CAST(SUM(CASE WHEN kind <> 'opening' THEN total END) AS BIGINT) AS invoiced,
                 CAST(SUM(CASE WHEN balance > 0 THEN balance END) AS BIGINT) AS outstanding"
        );
        let sums: Vec<Sums> =
            sums.then(found.clone()).then(sql!("GROUP BY currency")).all(&self.db).await?;
        let each = |part: fn(&Sums) -> Cash| {
            Cash::sums(sums.iter().map(part).filter(|cash| !cash.is_zero()))
        };
        Ok(InvoiceList {
            page: sql!("SELECT *").then(found).page(query.order(), query.paging, &self.db).await?,
            invoiced: each(|one| one.invoiced)?,
            outstanding: each(|one| one.outstanding)?,
        })
    }

    /// By its number, also without the letters, the year or the leading zeros.
    pub async fn find_invoices(&self, actor: &Actor, search: &str) -> Result<Vec<Heading>> {
        let plain = |text: &str| text.to_uppercase().replace(|c: char| !c.is_alphanumeric(), "");
        let typed = words(search).join(" ");
        let start = typed.trim_end_matches(|c: char| c.is_ascii_digit());
        let serial = typed[start.len()..].parse::<i64>().ok();
        let candidates = sql!(
            "AND number IN (SELECT number FROM invoices WHERE UPPER(number) = UPPER(?)
                 UNION SELECT number FROM invoices WHERE kind IN ('invoice', 'credit_note') AND serial = ?)
             ORDER BY kind DESC",
            search.trim(),
            serial
        );
        let mut found: Vec<Heading> =
            visible_headings(actor)?.then(candidates).all(&self.db).await?;
        found.retain(|one| {
            plain(&one.number) == plain(&typed) || plain(&one.number).starts_with(&plain(start))
        });
        Ok(found)
    }
}

impl InvoiceQuery {
    fn narrow(&self, all: Sql) -> Sql {
        let conditions = [
            self.company.map(|id| sql!("AND company_id = (SELECT COALESCE(merged_into, id) FROM companies WHERE id = ?)", id)),
            self.month.map(|month| sql!("AND month = ?", month)),
            self.from.map(|day| sql!("AND issued_on >= ?", day)),
            self.to.map(|day| sql!("AND issued_on <= ?", day)),
            self.kind.map(|kind| sql!("AND kind = ?", kind)),
        ];
        let words = likenesses(&self.search).into_iter().map(|like| {
            sql!("AND (LOWER(number)")
                .then(like.clone())
                .then(sql!("OR folded_recipient"))
                .then(like.clone())
                .then(sql!("OR company_id IN (SELECT COALESCE(merged_into, id) FROM companies WHERE folded_text"))
                .then(like)
                .then(sql!("))"))
        });
        conditions.into_iter().flatten().chain(words).fold(all, Sql::then)
    }

    /// Amounts are sorted within each currency, since they cannot be compared across two.
    fn order(&self) -> Sql {
        let key = match self.sort {
            InvoiceSort::Date => "issued_on",
            InvoiceSort::Number => "kind DESC, serial",
            InvoiceSort::Company => "sort_recipient",
            InvoiceSort::Month => "month",
            InvoiceSort::Due => "COALESCE(due_on, issued_on)",
            InvoiceSort::Total => "currency, total",
            InvoiceSort::Outstanding => "currency, COALESCE(balance, 0)",
        };
        let direction = || sql!(if self.is_ascending { "ASC" } else { "DESC" });
        let order = sql!("ORDER BY").then(sql!(key)).then(direction());
        order.then(sql!(", serial")).then(direction()).then(sql!(", kind"))
    }
}
