//! An account changes hands from a month on. What it used before stays with the company that had it.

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

    /// It replaces any later move. The caller has checked that the actor sees all who are concerned.
    pub(crate) async fn move_account(
        &self,
        actor: &Actor,
        account: &Account,
        to: &Company,
        first: Month,
        tx: &mut Tx,
    ) -> Result<()> {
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
        let from = load_company(account.owner_in(first, &mut *tx).await?, &mut *tx).await?;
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

        let note = format!("{} · {} · {first}", account.connection, account.id);
        for id in owners.into_iter().filter(|&id| id != to.id).chain([to.id]) {
            let company =
                Company { is_named_after_account: false, ..load_company(id, &mut *tx).await? };
            store_names(&company, tx).await?;
            self.receivables.rebalance(id, tx).await?;
            let entry = Entry {
                old_value: Some(from.name.clone()),
                new_value: Some(to.name.clone()),
                note: Some(note.clone()),
                ..company.entry(actor, Action::AccountMoved)
            };
            self.access.audit(tx, entry).await?;
        }
        Ok(())
    }

    /// A new company for an account of `from`, on the same terms and with the rules that priced it.
    pub(super) async fn split_off(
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
            ..TypedCompany::default()
        };
        let company = self.insert_company(actor, &typed, tx).await?;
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

/// Those who own it in `first` or later, in order.
pub(super) async fn owners_from<'a>(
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
