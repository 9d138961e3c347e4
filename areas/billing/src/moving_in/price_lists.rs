//! Finds the price lists that a table names, and adds those that are missing.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;

use super::{
    Effect, Field,
    directory::{likeness, spelling},
    sheet::Notes,
};
use crate::{BillingDesk, BillingProblem, pricing::PriceList};

#[derive(Default)]
pub(super) struct PriceLists {
    by_name: BTreeMap<String, PriceList>,
    likenesses: BTreeSet<String>,
}

impl PriceLists {
    pub(super) async fn load(tx: &mut Tx) -> Result<Self> {
        let mut lists = Self::default();
        for list in sql!("SELECT id, name FROM price_lists").all(tx).await? {
            lists.put(list);
        }
        Ok(lists)
    }

    pub(super) async fn find_or_add(
        &mut self,
        (desk, actor): (&BillingDesk, &Actor),
        (row, name): (usize, &str),
        notes: &mut Notes,
        tx: &mut Tx,
    ) -> Result<Option<PriceList>> {
        if let Some(list) = self.by_name.get(&spelling(name)) {
            return Ok(Some(list.clone()));
        }
        if self.likenesses.contains(&likeness(name)) {
            notes.problem(row, Field::PriceList, name, BillingProblem::ListNameAlike);
            return Ok(None);
        }
        let added = desk.store_price_list(actor, None, name, tx).await;
        let added = notes.unless_refused(row, Field::PriceList, name, added)?;
        if let Some(list) = &added {
            notes.change(row, None, Effect::PriceListAdded { name: list.name.clone() });
            self.put(list.clone());
        }
        Ok(added)
    }

    fn put(&mut self, list: PriceList) {
        self.likenesses.insert(likeness(&list.name));
        self.by_name.insert(spelling(&list.name), list);
    }
}
