//! Named sets of prices that many companies share.

use access::prelude::*;
use platform::text::sort_key;
use serde::{Deserialize, Serialize};

use crate::{
    BillingDesk, BillingProblem,
    companies::{name_key, seeing},
};

const MAX_NAME_CHARS: usize = 80;
const FIELD: &str = "name";

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize, FromRow)]
pub struct PriceList {
    pub id: i64,
    pub name: String,
}

#[derive(Debug, Clone, PartialEq, Eq, FromRow)]
pub struct ListedPriceList {
    #[row(flatten)]
    pub list: PriceList,
    /// Of those that the actor may see.
    pub companies: usize,
    pub prices: usize,
}

impl BillingDesk {
    /// By name.
    pub async fn price_lists(&self, actor: &Actor) -> Result<Vec<ListedPriceList>> {
        actor.require(Permission::Read)?;
        let all = sql!(
            "SELECT id, name, (SELECT COUNT(*) FROM prices WHERE price_list_id = price_lists.id) AS prices,
                 (SELECT COUNT(*) FROM companies WHERE price_list_id = price_lists.id AND"
        );
        let all =
            all.then(seeing(actor, "companies.id")).then(sql!(") AS companies FROM price_lists"));
        let mut all: Vec<ListedPriceList> = all.all(&self.db).await?;
        all.sort_by_cached_key(|one| sort_key(&one.list.name));
        Ok(all)
    }

    pub async fn price_list(&self, actor: &Actor, id: i64) -> Result<PriceList> {
        actor.require(Permission::Read)?;
        load(id, &self.db).await
    }

    /// Adds one, or with an `id` renames that one.
    pub async fn set_price_list(
        &self,
        actor: &Actor,
        id: Option<i64>,
        name: &str,
    ) -> Result<PriceList> {
        actor.require(Permission::Bill)?;
        let mut tx = self.db.write().await?;
        let list = self.store_price_list(actor, id, name, &mut tx).await?;
        tx.commit().await.map(|()| list)
    }

    pub(crate) async fn store_price_list(
        &self,
        actor: &Actor,
        id: Option<i64>,
        name: &str,
        tx: &mut Tx,
    ) -> Result<PriceList> {
        actor.require_unlimited()?;
        let name = input::required_line(name, MAX_NAME_CHARS)
            .map_err(|problem| Error::invalid(FIELD, problem))?;
        if price_list_named(&name, tx).await?.is_some_and(|other| Some(other.id) != id) {
            return Err(Error::invalid(FIELD, Problem::NameTaken));
        }
        let (key, mut old_value) = (name_key(&name), None);
        let change = match id {
            None => sql!("INSERT INTO price_lists (name, name_key) VALUES (?, ?)", name, key),
            Some(id) => {
                let old = load(id, &mut *tx).await?;
                if old.name == name {
                    return Ok(old);
                }
                actor.require_unchanged(&old.name)?;
                old_value = Some(old.name);
                sql!("UPDATE price_lists SET name = ?, name_key = ? WHERE id = ?", name, key, id)
            }
        };
        let id = change.then(sql!("RETURNING id")).one(&mut *tx).await?;
        let entry = Entry::by(actor, Action::PriceListSet, &name);
        self.access.audit(tx, Entry { old_value, new_value: Some(name.clone()), ..entry }).await?;
        Ok(PriceList { id, name })
    }

    /// With its prices. Refused while a company has it.
    pub async fn remove_price_list(&self, actor: &Actor, id: i64) -> Result<()> {
        actor.require(Permission::Bill)?;
        actor.require_unlimited()?;
        let mut tx = self.db.write().await?;
        let list = load(id, &mut tx).await?;
        if sql!("SELECT id FROM companies WHERE price_list_id = ?", id).exists(&mut tx).await? {
            return Err(Error::refused(BillingProblem::PriceListInUse));
        }
        sql!("DELETE FROM price_lists WHERE id = ?", id).run(&mut tx).await?;
        self.access.audit(&mut tx, Entry::by(actor, Action::PriceListRemoved, &list.name)).await?;
        tx.commit().await
    }
}

pub(super) async fn load<'a>(id: i64, target: impl Into<Target<'a>>) -> Result<PriceList> {
    let found = sql!("SELECT id, name FROM price_lists WHERE id = ?", id).optional(target).await?;
    found.ok_or(Error::not_found(BillingProblem::NoSuchPriceList))
}

pub(crate) async fn price_list_named(name: &str, tx: &mut Tx) -> Result<Option<PriceList>> {
    sql!("SELECT id, name FROM price_lists WHERE name_key = ?", name_key(name)).optional(tx).await
}
