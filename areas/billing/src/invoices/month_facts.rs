//! All that a month's drafts are worked out from, read for a run of companies at once.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use customers::CustomerRow;
use model::{Cash, CompanyId, Exchange};

use super::{
    BilledExtra, Content, Credits, Reduction, STANDS_MONTHLY,
    formalities::Formalities,
    late::{Late, late_bills, reread_bills},
    may_bill::BILLED_ON_A_TWIN,
    obstacle::BillState,
    uncharged::{ByAccount, billed_extras, bills_of, charged, summed, uncharged},
};
use crate::{
    BillingDesk,
    companies::Whose,
    pricing::{Tariff, rates_of},
};

pub(super) type ByCompany<T> = BTreeMap<CompanyId, Vec<T>>;

pub(super) struct MonthFacts {
    pub(super) month: Month,
    pub(super) is_open: bool,
    pub(super) formalities: Formalities,
    pub(super) tariff: Tariff,
    pub(super) rates: Vec<Exchange>,
    pub(super) bills: BTreeMap<CustomerRow, BillState>,
    /// The accounts whose month is on an invoice, here or on a twin of their connection.
    pub(super) issued: BTreeSet<CustomerRow>,
    pub(super) uncharged: ByAccount,
    /// What later invoices have carried of the month, while it had none of its own.
    pub(super) charged: ByAccount,
    pub(super) extras: Vec<BilledExtra>,
    /// To the bills of this month and of earlier ones.
    pub(super) late: ByCompany<Late>,
    /// Those that have a standing invoice for the month.
    pub(super) invoiced: BTreeSet<CompanyId>,
    pub(super) cancelled: ByCompany<Cancelled>,
    /// What the month before was invoiced at, before tax.
    pub(super) last_month: ByCompany<Cash>,
    pub(super) credits: Credits,
}

/// An invoice that has yet to be replaced.
pub(super) struct Cancelled {
    pub(super) number: String,
    /// What its replacement is to give again.
    pub(super) reductions: Vec<Reduction>,
}

#[derive(FromRow)]
struct Invoiced {
    company_id: CompanyId,
    #[row(cash)]
    subtotal: Cash,
}

#[derive(FromRow)]
struct Cancellation {
    company_id: CompanyId,
    corrects: String,
    content: Content,
}

impl BillingDesk {
    pub(super) async fn month_facts(
        &self,
        whose: Whose,
        month: Month,
        target: &mut Target<'_>,
    ) -> Result<MonthFacts> {
        let tariff = Tariff::load(whose, &mut *target).await?;
        let accounts = || sql!("(").then(whose.accounts_in(month)).then(sql!(") AS owned"));
        let months = sql!("SELECT connection_id, uin, CAST(? AS TEXT) AS month FROM", month)
            .then(accounts());
        let issued = sql!("SELECT connection_id, uin FROM (").then(months.clone()).then(sql!(
            ") AS ours WHERE EXISTS (SELECT 1 FROM closed_bills AS closed WHERE closed.connection_id = ours.connection_id
                 AND closed.month = ours.month AND closed.uin = ours.uin AND invoice IS NOT NULL) OR"
        ));
        let issued =
            BTreeSet::from_iter(issued.then(sql!(BILLED_ON_A_TWIN)).all(&mut *target).await?);
        let unissued = bills_of(whose, month, month).then(sql!(
            "AND NOT EXISTS (SELECT 1 FROM closed_bills AS closed WHERE closed.connection_id = customer_bills.connection_id
                 AND closed.month = customer_bills.month AND closed.uin = customer_bills.uin AND invoice IS NOT NULL)"
        ));
        let standing_in = |columns, month: Month| {
            let all = sql!(columns).then(sql!("FROM invoices")).then(whose.only());
            all.then(sql!("AND month = ? AND", month)).then(sql!(STANDS_MONTHLY))
        };
        let invoiced = standing_in("SELECT company_id", month).all(&mut *target).await?;
        let last_month = standing_in("SELECT company_id, subtotal, currency", month.previous());
        let last_month: Vec<Invoiced> = last_month.all(&mut *target).await?;
        let cancelled = sql!("SELECT company_id, corrects, content FROM invoices").then(whose.only()).then(sql!(
            "AND month = ? AND cancels = 1 AND corrects IN (SELECT invoice FROM unreplaced_invoices) ORDER BY serial",
            month
        ));
        let cancelled = cancelled.all(&mut *target).await?.into_iter().map(|one: Cancellation| {
            (one.company_id, Cancelled { number: one.corrects, reductions: one.content.carries })
        });
        let late = late_bills(reread_bills(whose, month), &tariff, target).await?;
        Ok(MonthFacts {
            month,
            is_open: month.is_open(self.now()),
            formalities: Formalities::load(target).await?,
            rates: rates_of(month, &mut *target).await?,
            bills: BillState::all(whose, month, self.now(), target).await?,
            issued,
            uncharged: summed(uncharged(unissued.clone()), &tariff.catalogue, &mut *target).await?,
            charged: summed(charged(unissued), &tariff.catalogue, &mut *target).await?,
            extras: billed_extras(months, &mut *target).await?,
            late: by_company(late.into_iter().map(|one| (one.change.company_id, one))),
            invoiced: BTreeSet::from_iter(invoiced),
            cancelled: by_company(cancelled),
            last_month: by_company(
                last_month.into_iter().map(|one| (one.company_id, one.subtotal)),
            ),
            credits: self.receivables.credits(whose, month, target).await?,
            tariff,
        })
    }
}

fn by_company<T>(all: impl IntoIterator<Item = (CompanyId, T)>) -> ByCompany<T> {
    let mut grouped = ByCompany::new();
    all.into_iter().for_each(|(id, one)| grouped.entry(id).or_default().push(one));
    grouped
}
