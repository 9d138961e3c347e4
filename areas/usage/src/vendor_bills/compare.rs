use access::prelude::*;
use cloud::Priority;
use model::Currency;

use super::Subtotal;
use crate::{
    UsageDesk,
    bills::{BillGroup, BillSummary, Dimension, LineFilter},
};

/// The ways in which the vendor divides a customer's month.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Breakdown {
    Product,
    Region,
    PayMode,
}

impl Breakdown {
    pub fn dimension(self) -> Dimension {
        match self {
            Self::Product => Dimension::Product,
            Self::Region => Dimension::Region,
            Self::PayMode => Dimension::PayMode,
        }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Compared {
    pub name: String,
    pub currency: Currency,
    /// `None` if that side has no such name.
    pub vendor: Option<Amount>,
    pub ours: Option<Amount>,
    /// The vendor's less ours. `None` while either side has not been read.
    pub difference: Option<Amount>,
    /// A pay mode's transaction types.
    pub parts: Vec<Compared>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Comparison {
    /// The vendor's largest first, then those that only we have.
    pub rows: Vec<Compared>,
    /// Of the rows in the currency that the vendor's figures are taken to be in.
    pub total: Compared,
}

impl Comparison {
    /// How many rows and parts differ. `None` while the mirror has no bill to compare with.
    pub fn differing(&self) -> Option<usize> {
        let differs = |row: &&Compared| row.difference != Some(Amount::ZERO);
        let all = self.rows.iter().chain(self.rows.iter().flat_map(|row| &row.parts));
        self.total.difference.map(|_| all.filter(differs).count())
    }
}

impl Compared {
    pub(super) fn new(name: String, currency: Currency) -> Self {
        Self { name, currency, vendor: None, ours: None, difference: None, parts: Vec::new() }
    }

    /// What its parts leave unexplained, if anything.
    pub fn rest(&self) -> Result<Option<Self>> {
        let rest_of = |side: fn(&Self) -> Option<Amount>| {
            let parts = Amount::checked_sum(self.parts.iter().filter_map(side))?;
            side(self).map(|whole| whole.checked_sub(parts)).transpose()
        };
        let rest = Self {
            vendor: rest_of(|row| row.vendor)?,
            ours: rest_of(|row| row.ours)?,
            difference: rest_of(|row| row.difference)?,
            ..Self::new(String::new(), self.currency)
        };
        let is_something =
            [rest.vendor, rest.ours].into_iter().flatten().any(|sum| sum != Amount::ZERO);
        Ok(is_something.then_some(rest))
    }

    /// A name that one side lacks costs nothing there.
    pub(super) fn work_out_difference(&mut self) -> Result<()> {
        let [vendor, ours] = [self.vendor, self.ours].map(Option::unwrap_or_default);
        self.difference = Some(vendor.checked_sub(ours)?);
        self.parts.iter_mut().try_for_each(Self::work_out_difference)
    }
}

impl UsageDesk {
    /// One call to the vendor, beside the mirror's sums for the same month.
    pub async fn compare_with_vendor(
        &self,
        actor: &Actor,
        connection: &str,
        month: Month,
        uin: Uin,
        by: Breakdown,
    ) -> Result<Comparison> {
        let customer = self.customers.customer(actor, connection, uin).await?;
        month.check_begun(self.now()).map_err(Error::Refused)?;
        let partner = self.connections.partner(customer.connection_id, Priority::Person).await?;
        let theirs = match by {
            Breakdown::Product => partner.spend_by_product(uin, month).await?,
            Breakdown::Region => partner.spend_by_region(uin, month).await?,
            Breakdown::PayMode => partner.spend_by_pay_mode(uin, month).await?,
        };
        let ours = self.bill_summary(actor, connection, month, Some(uin), by.dimension()).await?;
        let (currency, mut rows) = (currency_of(&ours), Vec::new());
        add_theirs(&mut rows, theirs, currency)?;
        for group in &ours.groups {
            let row = add_ours(&mut rows, group)?;
            if by == Breakdown::PayMode {
                let groups = [(Dimension::PayMode, group.name.clone())].into();
                let within = LineFilter { groups, ..Some(uin).into() };
                let parts =
                    self.bill_summary(actor, connection, month, within, Dimension::TransactionType);
                for part in
                    parts.await?.groups.iter().filter(|part| part.total.currency == row.currency)
                {
                    add_ours(&mut row.parts, part)?;
                }
            }
        }
        add_up(rows, currency, ours.coverage.read_at.is_some())
    }
}

/// The vendor's sums name none, so they are taken to be in the bill's own if it has just one.
pub(super) fn currency_of(ours: &BillSummary) -> Currency {
    match ours.totals()[..] {
        [only] => only.currency,
        _ => Currency::USD,
    }
}

fn add_theirs(rows: &mut Vec<Compared>, theirs: Vec<Subtotal>, currency: Currency) -> Result<()> {
    for Subtotal { name, total, parts, .. } in theirs {
        let row = row_named(rows, &name, currency);
        row.vendor = Some(row.vendor.unwrap_or_default().checked_add(total)?);
        add_theirs(&mut row.parts, parts, currency)?;
    }
    rows.sort_by_key(|row| std::cmp::Reverse(row.vendor));
    Ok(())
}

fn add_ours<'a>(rows: &'a mut Vec<Compared>, group: &BillGroup) -> Result<&'a mut Compared> {
    let row = row_named(rows, &group.name, group.total.currency);
    row.ours = Some(row.ours.unwrap_or_default().checked_add(group.total.amount)?);
    Ok(row)
}

fn add_up(mut rows: Vec<Compared>, currency: Currency, is_ours_read: bool) -> Result<Comparison> {
    let sum = |side: fn(&Compared) -> Option<Amount>| {
        Amount::checked_sum(rows.iter().filter(|row| row.currency == currency).filter_map(side))
    };
    let mut total = Compared::new(String::new(), currency);
    total.vendor = Some(sum(|row| row.vendor)?);
    if is_ours_read {
        total.ours = Some(sum(|row| row.ours)?);
        rows.iter_mut().chain([&mut total]).try_for_each(Compared::work_out_difference)?;
    }
    Ok(Comparison { rows, total })
}

/// The vendor's actions differ in capitals and in the kind of space within one name.
pub fn plain(name: &str) -> String {
    name.split_whitespace().collect::<String>().to_lowercase()
}

fn row_named<'a>(rows: &'a mut Vec<Compared>, name: &str, currency: Currency) -> &'a mut Compared {
    let wanted = plain(name);
    let found = rows.iter().position(|row| row.currency == currency && plain(&row.name) == wanted);
    let position = found.unwrap_or_else(|| {
        rows.push(Compared::new(name.to_owned(), currency));
        rows.len() - 1
    });
    &mut rows[position]
}
