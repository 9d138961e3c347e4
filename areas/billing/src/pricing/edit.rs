use access::prelude::*;
use customers::{CustomerProblem, CustomerRow};
use platform::{db::to_json, fingerprint};

use super::{Price, PriceKind, Tariff, TypedPrice};
use crate::{
    BillingDesk, BillingProblem,
    statements::{Whose, unissued_months},
};

#[derive(Debug, Clone)]
pub enum PriceChange {
    /// A form that is sent twice, with the same `key`, adds one.
    Add {
        kind: PriceKind,
        key: String,
        typed: TypedPrice,
    },
    Edit {
        id: String,
        typed: TypedPrice,
    },
    Remove {
        id: String,
    },
}

pub(super) struct CheckedChange {
    pub(super) id: String,
    pub(super) before: Tariff,
    pub(super) old: Option<Price>,
    pub(super) new: Option<Price>,
}

impl BillingDesk {
    /// Statements that have been issued keep the prices that made them.
    pub async fn change_price(
        &self,
        actor: &Actor,
        connection: &str,
        change: &PriceChange,
    ) -> Result<()> {
        actor.require(Permission::Bill)?;
        let connection_id = self.connections.connection(actor, connection).await?.id;
        let mut tx = self.db.write().await?;
        let CheckedChange { id, old, new, .. } =
            change.check(actor, connection_id, &mut (&mut tx).into()).await?;
        let Some(subject) = new.as_ref().or(old.as_ref()).filter(|_| old != new) else {
            return Ok(());
        };
        sql!("DELETE FROM prices WHERE id = ?", id).run(&mut tx).await?;
        if let Some(price) = &new {
            let insert = sql!(
                "INSERT INTO prices (id, connection_id, uin, price) VALUES (?, ?, ?, ?)",
                id,
                connection_id,
                price.customer,
                price
            );
            insert.run(&mut tx).await?;
        }
        let action = if new.is_some() { Action::PriceSet } else { Action::PriceRemoved };
        let entry = match subject.customer {
            Some(uin) => CustomerRow { connection_id, uin }.entry(actor, action, &mut tx).await?,
            None => Entry { connection_id: Some(connection_id), ..Entry::by(actor, action, "") },
        };
        let [old_value, new_value] = [old, new].map(|price| price.as_ref().map(to_json));
        self.access.audit(&mut tx, Entry { old_value, new_value, ..entry }).await?;
        tx.commit().await
    }
}

impl PriceChange {
    pub(super) async fn check(
        &self,
        actor: &Actor,
        connection_id: i64,
        target: &mut Target<'_>,
    ) -> Result<CheckedChange> {
        let before = Tariff::load(Whose::all(connection_id), &mut *target).await?;
        let id = match self {
            Self::Add { key, .. } => fingerprint(format!("{connection_id} {key}"))[..20].to_owned(),
            Self::Edit { id, .. } | Self::Remove { id } => id.clone(),
        };
        let products = &before.products;
        let old = before.all().find(|price| price.id == id).cloned();
        let new = match (self, &old) {
            (Self::Add { kind, typed, .. }, _) => Some(typed.check(*kind, id.clone(), products)?),
            (Self::Edit { typed, .. }, Some(old)) => {
                Some(typed.check(old.kind(), id.clone(), products)?)
            }
            (Self::Edit { .. }, None) => return Err(Error::not_found(BillingProblem::NoSuchPrice)),
            (Self::Remove { .. }, _) => None,
        };
        if let Some(old) = &old {
            actor.require_unchanged(&old.clone().coded(products))?;
        }
        if matches!(self, Self::Add { .. }) && old.is_some() && old != new {
            return Err(Error::refused(BillingProblem::FormSentBefore));
        }
        if let Some(price) = &new {
            let coded = price.clone().coded(products);
            if before.all().any(|other| other.clone().coded(products).ties_with(&coded)) {
                return Err(Error::invalid(TypedPrice::FIRST, BillingProblem::RuleTies));
            }
            check_customer(connection_id, price, target).await?;
            if old.as_ref().is_none_or(|old| {
                (old.customer, old.months.first) != (price.customer, price.months.first)
            }) {
                check_not_too_late(connection_id, price, target).await?;
            }
        }
        Ok(CheckedChange { id, before, old, new })
    }
}

async fn check_customer(connection_id: i64, price: &Price, target: &mut Target<'_>) -> Result<()> {
    let Some(uin) = price.customer else { return Ok(()) };
    let known = sql!("SELECT uin FROM customers").then(CustomerRow { connection_id, uin }.only());
    known
        .exists(target)
        .await?
        .then_some(())
        .ok_or(Error::invalid(TypedPrice::CUSTOMER, CustomerProblem::UnknownCustomer))
}

/// A price for one month that has been issued would look agreed, and never reach a statement.
async fn check_not_too_late(
    connection_id: i64,
    price: &Price,
    target: &mut Target<'_>,
) -> Result<()> {
    let month = price.months.first;
    let issued = sql!("SELECT uin FROM closed_bills")
        .then(Whose::of(connection_id, price.customer).only())
        .then(sql!("AND month = ? AND statement IS NOT NULL", month));
    if price.months.last != Some(month) || !issued.exists(&mut *target).await? {
        return Ok(());
    }
    let unissued = unissued_months(Whose::all(connection_id), month, target).await?;
    let reaches_some = price.customer.is_none() && unissued.iter().any(|one| one.month == month);
    reaches_some.then_some(()).ok_or(Error::invalid(TypedPrice::FIRST, BillingProblem::MonthIssued))
}
