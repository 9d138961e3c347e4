//! Merging, splitting and moving, and their preview, which makes the change and then rolls it back.

use access::prelude::*;
use model::{Cash, CompanyId};
use platform::fingerprint;

use super::{Account, Company, load_company, move_account::owners_from, visible_company};
use crate::{
    BillingDesk,
    pricing::{Price, charges_of, own_prices},
};

#[derive(Debug, Clone)]
pub enum Reshape {
    /// `from` ceases to exist.
    Merge {
        from: CompanyId,
        into: CompanyId,
    },
    Move {
        account: Account,
        to: Destination,
        first: Month,
    },
}

#[derive(Debug, Clone)]
pub enum Destination {
    Existing(CompanyId),
    /// Splits the account off, into a company of this name.
    New(String),
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct ReshapePreview {
    /// Each company that it concerns. The one that gains comes last in both.
    pub before: Vec<Outline>,
    pub after: Vec<Outline>,
    /// Whose bills the charges are worked out on.
    pub month: Month,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Outline {
    pub company: Company,
    /// Its own.
    pub prices: Vec<Price>,
    /// What it would be charged before tax, in each currency. `None` if a rate is missing.
    pub charges: Option<Vec<Cash>>,
    /// Its invoices and credit notes.
    pub documents: usize,
}

/// What a person must have seen of the companies, since the preview rests on it.
fn mark_of(seen: &[(Company, Vec<Price>, usize)]) -> String {
    fingerprint(format!("{seen:?}"))
}

impl ReshapePreview {
    /// As it is before.
    pub fn loser(&self) -> &Outline {
        &self.before[0]
    }

    /// As it is after.
    pub fn gainer(&self) -> &Outline {
        &self.after[self.after.len() - 1]
    }

    /// For the form that confirms it.
    pub fn mark(&self) -> String {
        let seen =
            self.before.iter().map(|one| (one.company.clone(), one.prices.clone(), one.documents));
        mark_of(&Vec::from_iter(seen))
    }
}

impl BillingDesk {
    pub async fn preview_reshape(&self, actor: &Actor, change: &Reshape) -> Result<ReshapePreview> {
        actor.require(Permission::Bill)?;
        let month = Month::last_closed(self.now());
        let priced_as = match change {
            Reshape::Merge { .. } => month,
            Reshape::Move { first, .. } => *first,
        };
        let mut tx = self.db.write().await?;
        let concerned = change.concerned(actor, &mut tx).await?;
        let before = outlines(concerned.clone(), month, priced_as, &mut tx).await?;
        let gainer = self.apply(actor, change, &concerned, &mut tx).await?;
        let mut left = Vec::new();
        let others = concerned.iter().map(|one| one.id).filter(|&id| id != gainer);
        for id in others.filter(|_| matches!(change, Reshape::Move { .. })).chain([gainer]) {
            left.push(load_company(id, &mut tx).await?);
        }
        let after = outlines(left, month, priced_as, &mut tx).await?;
        Ok(ReshapePreview { before, after, month })
    }

    /// Returns the company that has gained. With a `mark`, it is refused unless that preview still holds.
    pub async fn reshape(
        &self,
        actor: &Actor,
        change: &Reshape,
        mark: Option<&str>,
    ) -> Result<CompanyId> {
        actor.require(Permission::Bill)?;
        let mut tx = self.db.write().await?;
        let concerned = change.concerned(actor, &mut tx).await?;
        let mut seen = Vec::new();
        for company in &concerned {
            let prices = own_prices(company.id, &mut tx).await?;
            seen.push((company.clone(), prices, count_documents(company.id, &mut tx).await?));
        }
        if mark.is_some_and(|mark| mark != mark_of(&seen)) {
            return Err(Error::Refused(Problem::ChangedMeanwhile));
        }
        let gainer = self.apply(actor, change, &concerned, &mut tx).await?;
        tx.commit().await.map(|()| gainer)
    }

    async fn apply(
        &self,
        actor: &Actor,
        change: &Reshape,
        concerned: &[Company],
        tx: &mut Tx,
    ) -> Result<CompanyId> {
        let (from, last) = (&concerned[0], &concerned[concerned.len() - 1]);
        let Reshape::Move { account, to, first } = change else {
            return Box::pin(self.merge(actor, &[from], last, tx)).await.map(|()| last.id);
        };
        let to = match to {
            Destination::Existing(_) => last.clone(),
            Destination::New(name) => {
                Box::pin(self.split_off(actor, account, (from, name), tx)).await?
            }
        };
        Box::pin(self.move_accounts(actor, &[(account, &to, *first)], tx)).await.map(|()| to.id)
    }
}

impl Reshape {
    /// Never empty. The one that loses comes first, and an existing one that gains comes last.
    async fn concerned(&self, actor: &Actor, tx: &mut Tx) -> Result<Vec<Company>> {
        let ids = match self {
            Self::Merge { from, into } => vec![*from, *into],
            Self::Move { account, to, first } => {
                let mut ids = owners_from(account, *first, &mut *tx).await?;
                if let Destination::Existing(to) = to {
                    ids.retain(|id| id != to);
                    ids.push(*to);
                }
                ids
            }
        };
        let mut all = Vec::new();
        for id in ids {
            all.push(visible_company(actor, id, &mut *tx).await?);
        }
        Ok(all)
    }
}

async fn outlines(
    companies: Vec<Company>,
    month: Month,
    priced_as: Month,
    tx: &mut Tx,
) -> Result<Vec<Outline>> {
    let mut all = Vec::new();
    for company in companies {
        all.push(Outline {
            prices: own_prices(company.id, &mut *tx).await?,
            charges: Box::pin(charges_of(company.id, month, priced_as, &mut (&mut *tx).into()))
                .await?,
            documents: count_documents(company.id, tx).await?,
            company,
        });
    }
    Ok(all)
}

async fn count_documents(company: CompanyId, tx: &mut Tx) -> Result<usize> {
    sql!("SELECT COUNT(*) FROM invoices WHERE company_id = ?", company).one(tx).await
}
