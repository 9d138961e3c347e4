//! Which bills a page is about, as its address says.

use model::{Month, Problem, Uin};
use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use usage::bills::{BillSummary, Dimension, LineFilter, Payment};

#[derive(Clone)]
pub struct Scope {
    pub connection: String,
    pub month: Month,
    pub filter: LineFilter,
    pub customer_name: Option<String>,
}

impl Scope {
    pub async fn of(visit: &Visit) -> Result<Self> {
        let Visit { desk, actor, request } = visit;
        let (connection, month): (String, Month) =
            (visit.path("connection")?, visit.path("month")?);
        month.check_begun(desk.now()).map_err(Error::Refused)?;
        let typed = |name| request.query::<String>(name).filter(|text| !text.trim().is_empty());
        // A customer who cannot be read must not widen the page to everyone.
        let customer = visit.path::<String>("uin").ok().or_else(|| typed("customer"));
        let customer: Option<Uin> = customer
            .map(|uin| uin.parse().or(Err(Error::NotFound(Problem::NoSuchPage))))
            .transpose()?;
        let groups = Dimension::iter().filter(|&by| by != Dimension::Customer).filter_map(|by| {
            let name = typed(by.into())?;
            // The one filter that is typed, or pasted with whatever came along.
            let name = if by == Dimension::Instance { name.trim() } else { &name };
            Some((by, if name == urls::UNNAMED_GROUP { "" } else { name }.to_owned()))
        });
        let filter = LineFilter { customer, groups: groups.collect() };
        let customer_name = match customer {
            Some(uin) => Some(desk.customers.customer(actor, &connection, uin).await?.name),
            None => None,
        };
        Ok(Self { connection, month, filter, customer_name })
    }

    pub fn summary_url(&self, filter: &LineFilter) -> String {
        let mut filter = filter.clone();
        filter.groups.remove(&Dimension::Day);
        urls::bill_summary(&self.connection, self.month, &filter)
    }

    pub fn lines_url(&self, filter: &LineFilter) -> String {
        urls::bill_lines(&self.connection, self.month, filter)
    }

    pub fn checks_url(&self) -> String {
        urls::bill_checks(&self.connection, self.month, self.filter.customer)
    }

    /// A file's name. One that is filtered, or taken from an incomplete month, says so.
    pub fn file_stem(&self, table: &str, summary: &BillSummary) -> String {
        let whose = self.filter.customer.map(|uin| format!("-{uin}")).unwrap_or_default();
        let gap = if summary.coverage.is_complete() { "" } else { "-incomplete" };
        let part = if self.filter.groups.is_empty() { "" } else { "-filtered" };
        format!("{table}-{}{whose}-{}{part}{gap}", self.connection, self.month)
    }
}

/// The vendor's words stay as they are.
pub fn group_name(by: Dimension, name: &str) -> String {
    match (by, name.parse::<Payment>()) {
        (Dimension::Payment, Ok(payment)) => named("payment", payment),
        (Dimension::Payment, Err(_)) if name.is_empty() => t!("payment-unknown"),
        _ if name.is_empty() => t!("bills-unnamed"),
        _ => name.to_owned(),
    }
}
