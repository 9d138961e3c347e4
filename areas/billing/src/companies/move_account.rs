//! An account changes hands from a month on. What it used before stays with the company that had it.

use std::collections::BTreeMap;

use access::prelude::*;
use model::CompanyId;

use super::{Account, Company, TypedCompany, carry_prices::copy_id, load_company, store_names};
use crate::{
    BillingDesk, BillingProblem,
    pricing::{Holder, Limit, Price, own_prices, store_price},
};

pub(super) const FIRST_FIELD: &str = "first";

impl BillingDesk {
    /// The earliest month from which it can go to `to`, or to a new company. It is never before the
    /// latest month that the vendor has closed, so that no older month changes hands by oversight.
    pub async fn first_month_to_move(
        &self,
        actor: &Actor,
        account: &Account,
        to: Option<CompanyId>,
    ) -> Result<Month> {
        actor.require(Permission::Read)?;
        self.first_movable_month(account, to, &mut (&self.db).into()).await
    }

    pub(crate) async fn first_movable_month(
        &self,
        account: &Account,
        to: Option<CompanyId>,
        target: &mut Target<'_>,
    ) -> Result<Month> {
        let taken = [last_charged(account, target).await?, last_issued(to, target).await?];
        let free = taken.into_iter().flatten().map(Month::next);
        Ok(free.fold(Month::last_closed(self.now()), Month::max))
    }

    /// Each replaces any later move. The caller has checked that the actor sees all who are concerned.
    pub(crate) async fn move_accounts(
        &self,
        actor: &Actor,
        moves: &[(&Account, &Company, Month)],
        tx: &mut Tx,
    ) -> Result<()> {
        let mut concerned = BTreeMap::<CompanyId, Vec<_>>::new();
        for &(account, to, first) in moves {
            let from = account.owner_in(first, &mut *tx).await?;
            let from: String =
                sql!("SELECT name FROM companies WHERE id = ?", from).one(&mut *tx).await?;
            let note = format!("{} · {} · {first}", account.connection, account.id);
            let owners = hand_over(account, to, first, tx).await?;
            for id in owners.into_iter().filter(|&id| id != to.id).chain([to.id]) {
                concerned
                    .entry(id)
                    .or_default()
                    .push([&from, &to.name, &note].map(|it| Some(it.clone())));
            }
        }
        for (id, changes) in concerned {
            let company =
                Company { is_named_after_account: false, ..load_company(id, &mut *tx).await? };
            store_names(&company, tx).await?;
            self.receivables.rebalance(id, tx).await?;
            let entry = company.entry(actor, Action::AccountMoved);
            for [old_value, new_value, note] in changes {
                self.access
                    .audit(tx, Entry { old_value, new_value, note, ..entry.clone() })
                    .await?;
            }
        }
        Ok(())
    }

    /// A new company for an account of `from`, on the same terms and with the rules that priced it.
    pub(crate) async fn split_off(
        &self,
        actor: &Actor,
        account: &Account,
        (from, name): (&Company, &str),
        tx: &mut Tx,
    ) -> Result<Company> {
        let TypedCompany {
            tax_code,
            months_to_pay,
            payment_days,
            language,
            currency,
            owner,
            price_list,
            prepaid,
            ..
        } = TypedCompany::from(from);
        let typed = TypedCompany {
            name: name.to_owned(),
            tax_code,
            months_to_pay,
            payment_days,
            language,
            currency,
            owner,
            price_list,
            prepaid,
            ..TypedCompany::default()
        };
        let mut company = self.insert_company(actor, &typed, tx).await?;
        // As a sum, since the form's figure does not say which currency it is in.
        company.details.credit_limit = from.details.credit_limit;
        store_names(&company, tx).await?;
        for price in own_prices(from.id, &mut *tx).await? {
            let is_its_own = matches!(price.limit, Some(Limit::Account(_)));
            if price.reaches(account.row) && (price.rule().is_some() || is_its_own) {
                let price = Price { holder: Holder::Company(company.id), ..price };
                store_price(&Price { id: copy_id(&price), ..price }, tx).await?;
            }
        }
        Ok(company)
    }
}

/// Returns those who had it from `first` on.
async fn hand_over(
    account: &Account,
    to: &Company,
    first: Month,
    tx: &mut Tx,
) -> Result<Vec<CompanyId>> {
    let owners = owners_from(account, first, &mut *tx).await?;
    if owners == [to.id] {
        return Err(Error::refused(BillingProblem::SameCompany));
    }
    let mut target = Target::from(&mut *tx);
    if last_charged(account, &mut target).await? >= Some(first) {
        return Err(Error::invalid(FIRST_FIELD, BillingProblem::MonthAlreadyCharged));
    }
    if last_issued(Some(to.id), &mut target).await? >= Some(first) {
        return Err(Error::invalid(FIRST_FIELD, BillingProblem::TargetMonthIssued));
    }
    let (its, before) = (|| account.row.only(), first.previous());
    sql!("DELETE FROM company_accounts")
        .then(its())
        .then(sql!("AND first_month >= ?", first))
        .run(&mut *tx)
        .await?;
    // Going back to the company that had it the month before leaves one range, not two.
    let end = sql!(
        "UPDATE company_accounts SET last_month = CASE WHEN company_id = ? THEN ? ELSE ? END",
        to.id,
        Month::LAST,
        before
    );
    end.then(its()).then(sql!("AND last_month >= ?", before)).run(&mut *tx).await?;
    let begin = sql!(
        "INSERT INTO company_accounts (connection_id, uin, first_month, last_month, company_id)
             SELECT ?, ?, ?, ?, ? WHERE NOT EXISTS (SELECT 1 FROM company_accounts",
        account.row.connection_id,
        account.row.uin,
        first,
        Month::LAST,
        to.id
    );
    begin.then(its()).then(sql!("AND last_month = ?)", Month::LAST)).run(&mut *tx).await?;
    Ok(owners)
}

/// Those who own it in `first` or later, in order.
pub(crate) async fn owners_from<'a>(
    account: &Account,
    first: Month,
    target: impl Into<Target<'a>>,
) -> Result<Vec<CompanyId>> {
    let owners = sql!("SELECT company_id FROM company_accounts").then(account.row.only());
    owners
        .then(sql!("AND last_month >= ? GROUP BY company_id ORDER BY MIN(first_month)", first))
        .all(target)
        .await
}

/// A month that was empty when it closed counts too, once a later invoice has carried a change to it.
async fn last_charged(account: &Account, target: &mut Target<'_>) -> Result<Option<Month>> {
    sql!("SELECT MAX(month) FROM (SELECT month FROM closed_bills")
        .then(account.row.only())
        .then(sql!("AND invoice IS NOT NULL UNION SELECT month FROM customer_bills JOIN billed_usage USING (connection_id, month, uin)"))
        .then(account.row.only())
        .then(sql!("GROUP BY month HAVING SUM(customer_price) <> 0 OR SUM(list_price) <> 0) AS charged"))
        .one(target)
        .await
}

async fn last_issued(company: Option<CompanyId>, target: &mut Target<'_>) -> Result<Option<Month>> {
    let Some(company) = company else { return Ok(None) };
    sql!("SELECT MAX(month) FROM invoices WHERE company_id = ? AND", company)
        .then(sql!(crate::invoices::STANDS_MONTHLY))
        .one(target)
        .await
}
