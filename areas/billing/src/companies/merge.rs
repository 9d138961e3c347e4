//! One company takes over another's accounts, invoices, payments and prices, past and present.

use access::prelude::*;

use super::{Company, load_company, store_names};
use crate::{BillingDesk, BillingProblem};

impl BillingDesk {
    /// `into` keeps its details. Invoices that have been issued stay as they were made out.
    pub(crate) async fn merge(
        &self,
        actor: &Actor,
        others: &[&Company],
        into: &Company,
        tx: &mut Tx,
    ) -> Result<()> {
        if others.iter().any(|from| from.id == into.id) {
            return Err(Error::refused(BillingProblem::SameCompany));
        }
        for from in others {
            self.carry_prices(actor, from, into.id, tx).await?;
            hand_over_all(from, into, tx).await?;
        }
        // They were given the other company's invoices, which is no reason to send them this one's.
        let mut contacts = into.contacts.clone();
        contacts.extend(others.iter().flat_map(|from| &from.contacts).cloned().map(
            |mut contact| {
                contact.person.gets_invoices = false;
                contact
            },
        ));
        sql!("UPDATE companies SET contacts = ? WHERE id = ?", contacts, into.id)
            .run(&mut *tx)
            .await?;

        let merged =
            Company { is_named_after_account: false, ..load_company(into.id, &mut *tx).await? };
        store_names(&merged, tx).await?;
        self.receivables.rebalance(into.id, tx).await?;
        let entry = merged.entry(actor, Action::CompaniesMerged);
        for from in others {
            let (old_value, new_value) = (Some(from.name.clone()), Some(into.name.clone()));
            self.access.audit(tx, Entry { old_value, new_value, ..entry.clone() }).await?;
        }
        Ok(())
    }
}

async fn hand_over_all(from: &Company, into: &Company, tx: &mut Tx) -> Result<()> {
    for table in ["company_accounts", "invoices", "open_balances", "alerts"] {
        let change = sql!("SET company_id = ? WHERE company_id = ?", into.id, from.id);
        sql!("UPDATE").then(sql!(table)).then(change).run(&mut *tx).await?;
    }
    let retire = sql!(
            "UPDATE companies SET merged_into = ?, name_key = NULL, follows_name = NULL, tax_code = NULL,
                 price_list_id = NULL WHERE id = ? OR merged_into = ?",
            into.id,
            from.id,
            from.id
        );
    retire.run(tx).await.map(drop)
}
