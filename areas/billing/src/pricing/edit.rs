use access::prelude::*;
use platform::db::to_json;

use super::{
    Holder, Limit, Price, PriceKind, Tariff, TypedPrice, choices::limits_for, lists,
    tariff::find_price,
};
use crate::{
    BillingDesk, BillingProblem,
    companies::{Whose, load_company, visible_company},
    invoices::{STANDS_MONTHLY, unissued_months},
};

#[derive(Debug, Clone)]
pub enum PriceChange {
    /// A form that is sent twice, with the same `key`, adds one.
    Add {
        holder: Holder,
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
    pub(super) old: Option<Price>,
    pub(super) new: Option<Price>,
}

impl BillingDesk {
    /// Invoices that have been issued keep the prices that made them.
    pub async fn change_price(&self, actor: &Actor, change: &PriceChange) -> Result<()> {
        actor.require(Permission::Bill)?;
        let mut tx = self.db.write().await?;
        let CheckedChange { old, new } = change.check(actor, &mut (&mut tx).into()).await?;
        self.replace_price(actor, old, new, &mut tx).await?;
        tx.commit().await
    }

    /// Both have one id. Either may be missing.
    pub(crate) async fn replace_price(
        &self,
        actor: &Actor,
        old: Option<Price>,
        new: Option<Price>,
        tx: &mut Tx,
    ) -> Result<()> {
        let Some(subject) = new.as_ref().or(old.as_ref()).filter(|_| old != new) else {
            return Ok(());
        };
        sql!("DELETE FROM prices WHERE id = ?", subject.id).run(&mut *tx).await?;
        if let Some(price) = &new {
            store_price(price, tx).await?;
        }
        let action = if new.is_some() { Action::PriceSet } else { Action::PriceRemoved };
        let shared = |name| Entry {
            connection_id: subject.limit.as_ref().map(Limit::connection_id),
            ..Entry::by(actor, action, name)
        };
        let entry = match &subject.holder {
            Holder::Company(id) => load_company(*id, &mut *tx).await?.entry(actor, action),
            Holder::List(list) => shared(&list.name),
            Holder::Everyone => shared(""),
        };
        let [old_value, new_value] = [&old, &new].map(|price| price.as_ref().map(to_json));
        self.access.audit(tx, Entry { old_value, new_value, ..entry }).await
    }
}

pub(crate) async fn store_price(price: &Price, tx: &mut Tx) -> Result<()> {
    let (company, list) = price.holder.ids();
    let insert = sql!(
        "INSERT INTO prices (id, company_id, price_list_id, connection_id, price) VALUES (?, ?, ?, ?, ?)",
        price.id,
        company,
        list,
        price.limit.as_ref().map(Limit::connection_id),
        price
    );
    insert.run(tx).await.map(drop)
}

impl PriceChange {
    pub(super) async fn check(
        &self,
        actor: &Actor,
        target: &mut Target<'_>,
    ) -> Result<CheckedChange> {
        let id = match self {
            Self::Add { key, .. } => Price::id_for(key),
            Self::Edit { id, .. } | Self::Remove { id } => id.clone(),
        };
        let old = find_price(actor, &id, &mut *target).await?.map(|one| one.price);
        let (holder, typed) = match (self, &old) {
            (Self::Add { holder, kind, typed, .. }, _) => (holder, Some((*kind, typed))),
            (Self::Edit { typed, .. }, Some(old)) => (&old.holder, Some((old.kind(), typed))),
            (Self::Edit { .. }, None) => return Err(Error::not_found(BillingProblem::NoSuchPrice)),
            (Self::Remove { .. }, Some(old)) => (&old.holder, None),
            (Self::Remove { .. }, None) => return Ok(CheckedChange { old, new: None }),
        };
        let holder = match holder {
            Holder::Everyone => Holder::Everyone,
            Holder::List(list) => Holder::List(lists::load(list.id, &mut *target).await?),
            Holder::Company(id) => {
                Holder::Company(visible_company(actor, *id, &mut *target).await?.id)
            }
        };
        let tariff = Tariff::load(Whose::of(holder.ids().0), &mut *target).await?;
        let limits = limits_for(actor, &holder, target).await?;
        let new =
            typed.map(|(kind, typed)| typed.check(kind, (id, holder), &limits, &tariff.catalogue));
        let new = new.transpose()?;
        old.iter().chain(&new).try_for_each(|price| price.require_within_reach(actor))?;
        if let Some(old) = &old {
            actor.require_unchanged(&old.clone().coded(&tariff.catalogue))?;
        }
        if matches!(self, Self::Add { .. }) && old.is_some() && old != new {
            return Err(Error::refused(BillingProblem::FormSentBefore));
        }
        if let Some(price) = &new {
            if tariff.rival_of(price).is_some() {
                return Err(Error::invalid(TypedPrice::FIRST, BillingProblem::RuleTies));
            }
            if old.as_ref().is_none_or(|old| old.months.first != price.months.first) {
                check_not_too_late(actor, price, target).await?;
            }
        }
        Ok(CheckedChange { old, new })
    }
}

impl Price {
    /// A shared price would change what companies pay whom a limited actor may not even see.
    pub(crate) fn require_within_reach(&self, actor: &Actor) -> Result<()> {
        match (&self.holder, &self.limit) {
            (Holder::Company(_), _) => Ok(()),
            (_, Some(limit)) if actor.reaches(limit.connection_id()) => Ok(()),
            _ => actor.require_unlimited(),
        }
    }
}

impl Tariff {
    /// The stored one that `price` would tie with.
    pub(crate) fn rival_of(&self, price: &Price) -> Option<&Price> {
        let coded = |price: &Price| price.clone().coded(&self.catalogue);
        let price = coded(price);
        self.held_by(&price.holder).iter().find(|other| coded(other).ties_with(&price))
    }
}

/// A price for one month that has been issued would look agreed, and never reach an invoice.
pub(crate) async fn check_not_too_late(
    actor: &Actor,
    price: &Price,
    target: &mut Target<'_>,
) -> Result<()> {
    let (month, whose) = (price.months.first, Whose::of(price.holder.ids().0));
    let issued = sql!("SELECT serial FROM invoices").then(whose.only());
    let issued = issued.then(sql!("AND month = ? AND", month)).then(sql!(STANDS_MONTHLY));
    if price.months.last != Some(month) || !issued.exists(&mut *target).await? {
        return Ok(());
    }
    let unissued = unissued_months(actor, whose, None, month, target).await?;
    let reaches_some = unissued.iter().any(|one| one.month == month);
    reaches_some.then_some(()).ok_or(Error::invalid(TypedPrice::FIRST, BillingProblem::MonthIssued))
}
