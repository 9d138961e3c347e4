//! Gives each company its name and details, then merges, and last moves.

use access::prelude::*;
use platform::db::Setting;

use super::{
    details::{CLEAR, DETAILS, cell_of, column_for, set},
    groups::{Group, groups},
    plan::{Holdings, Origin, Plan, plans},
};
use crate::{
    BillingDesk, BillingProblem,
    business::Business,
    companies::{Company, TypedCompany, owners_from},
    moving_in::{
        DetailChange, Effect, Field,
        directory::Directory,
        price_lists::PriceLists,
        sheet::{Notes, Sheet},
    },
};

impl BillingDesk {
    pub(in crate::moving_in) async fn import_companies(
        &self,
        actor: &Actor,
        directory: &Directory,
        sheet: &mut Sheet,
        tx: &mut Tx,
    ) -> Result<()> {
        let connections = sql!("SELECT name FROM connections WHERE").then(actor.reaching("id"));
        let groups = groups(actor, &connections.all(&mut *tx).await?, directory, sheet);
        let (holdings, notes) = (Holdings::load(tx).await?, &mut sheet.notes);
        let plans = plans(groups, directory, &holdings);
        // The names that are given up may be taken by others, in any order.
        for plan in &plans {
            let renamed =
                if let Origin::Renamed(company) = plan.origin { Some(company) } else { None };
            for company in plan.merged.iter().copied().chain(renamed) {
                sql!("UPDATE companies SET name_key = NULL WHERE id = ?", company.id)
                    .run(&mut *tx)
                    .await?;
            }
        }

        let (mut gainers, mut lists) = (Vec::new(), PriceLists::load(tx).await?);
        for Plan { group, origin, merged, moved } in plans {
            let row = group.row;
            let Some(company) =
                Box::pin(self.settle_group(actor, group, origin, &mut lists, notes, tx)).await?
            else {
                continue;
            };
            for from in &merged {
                let price_list =
                    from.price_list.clone().filter(|_| from.price_list != company.price_list);
                let (documents, price_list) =
                    (holdings.documents_of(from), price_list.map(|list| list.name));
                notes.change(
                    row,
                    Some(&company.name),
                    Effect::Merged { from: from.name.clone(), documents, price_list },
                );
            }
            if !merged.is_empty() {
                let outcome = Box::pin(self.merge(actor, &merged, &company, tx)).await;
                notes.unless_refused(row, Field::Company, &company.name, outcome)?;
            }
            gainers.push((company, moved));
        }

        let mut moves = Vec::new();
        for (to, moved) in &gainers {
            for &(row, owned) in moved {
                let account = &owned.account;
                let first =
                    self.first_movable_month(account, Some(to.id), &mut (&mut *tx).into()).await?;
                let owners = owners_from(account, first, &mut *tx).await?;
                if owners
                    .iter()
                    .filter_map(|id| directory.companies.get(id))
                    .any(|one| !one.is_visible_to(actor))
                {
                    notes.problem(row, Field::Account, &account.id, BillingProblem::OutOfReach);
                }
                let effect = Effect::AccountMoved {
                    connection: account.connection.clone(),
                    account: account.id.clone(),
                    from: directory.companies[&owned.company_id].name.clone(),
                    first,
                };
                notes.change(row, Some(&to.name), effect);
                moves.push((account, to, first));
            }
        }
        Box::pin(self.move_accounts(actor, &moves, tx)).await
    }

    /// The company with the group's name and details, unless something is wrong with those.
    async fn settle_group(
        &self,
        actor: &Actor,
        mut group: Group<'_>,
        origin: Origin<'_>,
        lists: &mut PriceLists,
        notes: &mut Notes,
        tx: &mut Tx,
    ) -> Result<Option<Company>> {
        let (row, name) = (group.row, group.name.clone());
        let started = self.start_from(actor, &group, origin, tx).await;
        let Some(old) = notes.unless_refused(row, Field::Company, &name, started)? else {
            return Ok(None);
        };
        if let Some((row, list)) =
            group.details.get(&Field::PriceList).filter(|(_, list)| list != CLEAR)
            && lists.find_or_add((self, actor), (*row, list), notes, tx).await?.is_none()
        {
            group.details.remove(&Field::PriceList);
        }
        let typed = as_given(&old, &mut group, notes, tx).await?;
        let new = match self.update_company(actor, &old, &typed, tx).await {
            Err(Error::Invalid(found)) => {
                for one in found {
                    let field = column_for(one.field);
                    let (row, text) =
                        group.details.get(&field).map_or((row, &name), |(row, text)| (*row, text));
                    notes.problem(row, field, text, one.problem);
                }
                return Ok(None);
            }
            new => new?,
        };
        let mut change = |effect| notes.change(row, Some(&new.name), effect);
        match origin {
            Origin::Existing(_) | Origin::Renamed(_) if old.name == new.name => {}
            Origin::Existing(_) | Origin::Renamed(_) => {
                change(Effect::Renamed { from: old.name.clone() })
            }
            _ => change(Effect::CompanyAdded),
        }
        let details = differences(&old, &new);
        if !details.is_empty() {
            change(Effect::Details { details });
        }
        Ok(Some(new))
    }

    async fn start_from(
        &self,
        actor: &Actor,
        group: &Group<'_>,
        origin: Origin<'_>,
        tx: &mut Tx,
    ) -> Result<Company> {
        let name = group.name.clone();
        match origin {
            Origin::Existing(company) if !company.is_visible_to(actor) => {
                Err(Error::refused(BillingProblem::OutOfReach))
            }
            Origin::Existing(company) | Origin::Renamed(company) => Ok(company.clone()),
            Origin::Heir(of) => self.insert_company(actor, &under_name(of, name), tx).await,
            Origin::SplitFrom(from) => {
                self.split_off(actor, &group.accounts[0].1.account, (from, &name), tx).await
            }
            Origin::New => {
                // Without accounts it would be hidden from them.
                if !group.names_accounts {
                    actor.require_unlimited()?;
                }
                self.insert_company(actor, &TypedCompany { name, ..TypedCompany::default() }, tx)
                    .await
            }
        }
    }
}

/// An automatic company's legal name is only its account's name, and goes when a person names it.
fn under_name(company: &Company, name: String) -> TypedCompany {
    let mut typed = TypedCompany::from(company);
    if name != tables::tidied(&company.name) {
        typed.legal_name.retain(|_| !company.is_named_after_account);
        typed.name = name;
    }
    typed
}

async fn as_given(
    old: &Company,
    group: &mut Group<'_>,
    notes: &mut Notes,
    tx: &mut Tx,
) -> Result<TypedCompany> {
    let mut typed = under_name(old, group.name.clone());
    group.details.iter().for_each(|(&field, (_, cell))| set(field, cell, &mut typed));
    if group.credit_limits.is_empty() {
        return Ok(typed);
    }
    let home = Business::load(tx).await?.home_currency.unwrap_or_default();
    let currency = input::currency(&typed.currency).unwrap_or(old.limit_currency_or(home));
    for (row, text, sum) in std::mem::take(&mut group.credit_limits) {
        if let Some(limit) = notes.check(row, Field::CreditLimit, &text, sum.cash(currency)) {
            typed.credit_limit = limit.exact().to_string();
            group.give(row, Field::CreditLimit, &typed.credit_limit, notes);
        }
    }
    Ok(typed)
}

fn differences(old: &Company, new: &Company) -> Vec<DetailChange> {
    let cells = |company: &Company| {
        let typed = TypedCompany::from(company);
        DETAILS.map(|(field, _)| match (field, company.details.credit_limit) {
            (Field::CreditLimit, Some(limit)) => limit.with_code(),
            _ => cell_of(field, &typed),
        })
    };
    let all = DETAILS.into_iter().zip(cells(old).into_iter().zip(cells(new)));
    let all = all.map(|((column, _), (old, new))| DetailChange { column, old, new });
    all.filter(|one| one.old != one.new).collect()
}
