//! The alerts about companies' money. Each belongs to one connection, as every alert does.

use std::collections::BTreeMap;

use access::prelude::*;
use billing::{
    companies::{Whose, seeing},
    invoices::{BillChange, MailFailure, changes_awaiting_review, undelivered_invoices},
};
use books::receivables::overdue_companies;
use connections::{Connection, Feature};
use customers::CustomerRow;
use jiff::civil::Date;
use model::CompanyId;

use super::{News, round::Changes};

#[derive(FromRow)]
struct Owner {
    company_id: CompanyId,
    #[row(flatten)]
    account: CustomerRow,
}

/// Holds for the alerts that the actor may see.
pub(crate) fn visible_alerts(actor: &Actor) -> Sql {
    let theirs = actor.reaching("connection_id").then(sql!("AND (company_id IS NULL OR"));
    theirs.then(seeing(actor, "company_id")).then(sql!(")"))
}

impl Changes {
    pub(super) async fn note_receivables(
        &mut self,
        connection_id: i64,
        today: Date,
        target: &mut Target<'_>,
    ) -> Result<()> {
        let overdue = overdue_companies(Whose::ALL, today, &mut *target).await?.into_values();
        let undelivered = undelivered_invoices(&mut *target).await?;
        if overdue.len() + undelivered.len() > 0 {
            let (first_accounts, fallback) = places(target).await?;
            let uin_here = |company| match first_accounts.get(&company) {
                Some(first) => (first.connection_id == connection_id).then_some(Some(first.uin)),
                None => (fallback == Some(connection_id)).then_some(None),
            };
            for overdue in overdue {
                let Some(uin) = uin_here(overdue.company_id) else { continue };
                self.note_about(Some(overdue.company_id), News::Overdue { uin, overdue });
            }
            for MailFailure { number, company_id, name, recipients: addresses, .. } in undelivered {
                let Some(uin) = uin_here(company_id) else { continue };
                self.note_about(
                    Some(company_id),
                    News::InvoiceUndelivered { number, uin, name, addresses },
                );
            }
        }
        for BillChange { company_id, account, month, amounts, .. } in
            Box::pin(changes_awaiting_review(connection_id, target)).await?
        {
            let (uin, name) = (account.row.uin, account.name);
            self.note_about(Some(company_id), News::BillChanged { uin, name, month, amounts });
        }
        Ok(())
    }
}

/// The first account of each company that is owing, among those that it had last and not on an archived
/// connection if it can be helped. And the connection for companies that have none.
async fn places(
    target: &mut Target<'_>,
) -> Result<(BTreeMap<CompanyId, CustomerRow>, Option<i64>)> {
    let last_to_first = sql!(
        "SELECT company_id, connection_id, uin FROM company_accounts JOIN connections ON id = connection_id
         WHERE company_id IN (SELECT company_id FROM open_balances WHERE balance > 0)
         ORDER BY CASE WHEN archived_at IS NULL THEN 1 ELSE 0 END, last_month, connection_id DESC, uin DESC"
    );
    let owners = last_to_first.all::<Owner>(&mut *target).await?.into_iter();
    let connections = sql!("SELECT * FROM connections WHERE archived_at IS NULL ORDER BY id");
    let mut connections = connections.all::<Connection>(target).await?.into_iter();
    let fallback = connections.find(|one| one.kind.supports(Feature::Reselling)).map(|one| one.id);
    Ok((owners.map(|one| (one.company_id, one.account)).collect(), fallback))
}
