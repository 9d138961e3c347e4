//! Enters, replaces and removes open items.

use std::collections::{BTreeMap, BTreeSet};

use access::prelude::*;
use platform::{
    db::Setting,
    text::{folded, sort_key},
};

use super::{
    rows::{ItemRow, item_rows},
    stored::Stored,
};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    invoices::Kind,
    moving_in::{Effect, Field, OpenItem, directory::Directory, sheet::Sheet},
};

impl BillingDesk {
    pub(in crate::moving_in) async fn import_open_items(
        &self,
        actor: &Actor,
        directory: &Directory,
        sheet: &mut Sheet,
        tx: &mut Tx,
    ) -> Result<()> {
        let home = Business::load(&mut *tx).await?.home_currency;
        let rows = item_rows(actor, directory, (self.today(), home), sheet);
        let stored = Stored::all(actor, &mut *tx).await?;
        let stored = BTreeMap::from_iter(stored.iter().map(|one| (input::fold(&one.number), one)));
        let mut concerned = BTreeSet::new();
        for mut stated in rows {
            let found = stored.get(&input::fold(&stated.number)).copied();
            let old = found.map(Stored::item);
            let kept_rate = old.filter(|old| old.amount.currency == stated.item.amount.currency);
            stated.item.rate = stated.item.rate.or(kept_rate.and_then(|old| old.rate));
            let new = Some(stated.item).filter(|item| !item.amount.is_zero());
            let problem = match found {
                // Two companies' items may have had one number, and the second must not wipe out the first.
                Some(found) if found.company_id != stated.company.id => {
                    Some(BillingProblem::ItemOfAnother)
                }
                _ if old == new => continue,
                Some(found) => found.is_in_use(tx).await?.then_some(BillingProblem::ItemInUse),
                None => {
                    let taken = sql!(
                        "SELECT serial FROM invoices WHERE UPPER(number) = UPPER(?)",
                        stated.number
                    );
                    taken.exists(&mut *tx).await?.then_some(BillingProblem::ItemNumberTaken)
                }
            };
            if let Some(problem) = problem {
                sheet.notes.problem(stated.row, Field::Number, &stated.number, problem);
                continue;
            }
            if let Some(found) = found {
                sql!("DELETE FROM invoices WHERE number = ?", found.number).run(&mut *tx).await?;
            }
            if new.is_some() {
                self.insert_item(actor, &stated, tx).await?;
            }
            let ItemRow { row, company, number, .. } = stated;
            let action =
                if new.is_some() { Action::OpeningItemSet } else { Action::OpeningItemRemoved };
            let [old_value, new_value] =
                [old, new].map(|item| item.map(|item| item.in_one_line(&number)));
            self.access
                .audit(tx, Entry { old_value, new_value, ..company.entry(actor, action) })
                .await?;
            sheet.notes.change(row, Some(&company.name), Effect::OpenItem { number, old, new });
            concerned.insert(company.id);
        }
        for company in concerned {
            self.receivables.rebalance(company, tx).await?;
        }
        Ok(())
    }

    async fn insert_item(&self, actor: &Actor, stated: &ItemRow<'_>, tx: &mut Tx) -> Result<()> {
        let ItemRow { company, number, item: OpenItem { date, due, amount, rate }, .. } = stated;
        let insert = sql!(
            "INSERT INTO invoices (number, kind, serial, company_id, account_id, month, is_monthly, recipient, currency,
                 subtotal, tax, total, home_rate, credit_used, issued_at, issued_on, issued_by, due_on, cancels, content,
                 folded_recipient, sort_recipient)
             VALUES (?, ?, (SELECT COALESCE(MAX(serial), 0) + 1 FROM invoices WHERE kind = 'opening'), ?, ?, ?, 0, ?, ?,
                 ?, 0, ?, ?, 0, ?, ?, ?, ?, 0, '{}', ?, ?)",
            number,
            Kind::Opening,
            company.id,
            company.accounts.iter().find(|one| one.is_lasting()).map(|one| &one.account.id),
            Month::of(*date),
            company.legal_name(),
            amount.currency,
            amount.minor_units,
            amount.minor_units,
            rate,
            self.now(),
            date,
            actor.name(),
            due,
            folded(company.legal_name()),
            sort_key(company.legal_name()),
        );
        insert.run(tx).await.map(drop)
    }
}

impl OpenItem {
    fn in_one_line(self, number: &str) -> String {
        let rate = self.rate.map(|rate| format!(" × {rate}")).unwrap_or_default();
        format!("{number} · {} – {} · {}{rate}", self.date, self.due, self.amount)
    }
}
