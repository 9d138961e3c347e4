//! What each company's invoice would be if it were issued now.

use access::prelude::*;
use customers::CustomerRow;
use model::{Cash, CompanyId};
use platform::{db::to_json, fingerprint};

use super::{
    BillChange, Content, Obstacle, Review,
    compose::{Composed, Ingredients, Part},
    late::{Late, late_parts, terms_left},
    month_facts::MonthFacts,
    uncharged::netted,
};
use crate::{
    BillingDesk, BillingProblem,
    companies::{Account, Company, Whose, load_companies},
    pricing::Terms,
};

/// In the invoice's currency. A smaller change from last month is never flagged.
const LEAST_UNUSUAL_CHANGE: i64 = 100;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Draft {
    pub company_id: CompanyId,
    pub name: String,
    /// Those whose month it is for. It has none if it only carries a change to an account that has gone.
    pub accounts: Vec<Account>,
    /// `None` if there is nothing to charge yet, or an obstacle keeps it from being worked out.
    pub content: Option<Content>,
    pub obstacles: Vec<Obstacle>,
    /// Those of the obstacles that lie with one account.
    pub doubts: Vec<(Account, Obstacle)>,
    /// The great changes that it leaves out, since no approver has accepted them.
    pub withheld: Vec<(Account, Month)>,
    /// What the month before was invoiced at, before tax and in the same currency.
    pub last_month: Option<Cash>,
}

/// A month's work for some companies.
#[derive(Default)]
pub(super) struct Drafts {
    /// By company. Those with nothing to charge and nothing in doubt are left out.
    pub(super) open: Vec<Draft>,
    /// To the bills of this month and of earlier ones, as far as no invoice has taken them.
    pub(super) changes: Vec<BillChange>,
    /// Those that left before their bill was ever read.
    pub(super) unreadable: Vec<Account>,
}

impl Draft {
    pub fn is_ready(&self) -> bool {
        self.content.is_some() && self.obstacles.is_empty()
    }

    pub fn can_be_overruled(&self) -> bool {
        self.content.is_some()
            && !self.obstacles.is_empty()
            && self.obstacles.iter().all(|obstacle| obstacle.can_be_overruled())
    }

    /// Whether it is more than half above or below last month's invoice. That holds nothing up.
    pub fn is_unusual(&self) -> bool {
        self.content.as_ref().zip(self.last_month).is_some_and(|(content, before)| {
            let change = (content.figures.subtotal.exact() - before.exact()).abs();
            change > LEAST_UNUSUAL_CHANGE.into() && change + change > before.exact().abs()
        })
    }

    /// To hand back when issuing it. It changes with anything that the invoice would say.
    pub fn mark(&self) -> String {
        fingerprint(to_json(&(self.company_id, &self.content)))
    }

    pub(super) fn is_on(&self, connection_id: i64) -> bool {
        let carried = self.content.iter().flat_map(|content| &content.accounts);
        let doubted = self.doubts.iter().map(|(account, _)| account);
        self.accounts
            .iter()
            .chain(carried)
            .chain(doubted)
            .any(|one| one.row.connection_id == connection_id)
    }
}

impl BillingDesk {
    /// Not found once it has been issued, or if there is nothing to charge.
    pub async fn draft_invoice(
        &self,
        actor: &Actor,
        month: Month,
        company: CompanyId,
    ) -> Result<Draft> {
        let whose = self.company(actor, company).await?.id.into();
        let mut drafts = self.drafts(actor, whose, month, &mut (&self.db).into()).await?;
        drafts.open.pop().ok_or(Error::not_found(BillingProblem::NoSuchDraft))
    }

    /// Of the companies that the actor may see.
    pub(super) fn drafts<'a>(
        &'a self,
        actor: &'a Actor,
        whose: Whose,
        month: Month,
        target: &'a mut Target<'_>,
    ) -> impl Future<Output = Result<Drafts>> + Send {
        // Boxed, since it is large and several operations await it more than once.
        Box::pin(async move {
            let mut facts = Box::pin(self.month_facts(whose, month, target)).await?;
            let mut drafts = Drafts::default();
            for company in load_companies(whose, &mut *target).await?.into_values() {
                if company.is_visible_to(actor) {
                    Box::pin(drafts.add(&company, &mut facts, target)).await?;
                }
            }
            let texts =
                drafts.open.iter().map(|draft| draft.content.as_ref().map(Content::free_text));
            let missing =
                self.missing_scripts(texts.map(Option::unwrap_or_default).collect()).await?;
            for (draft, script) in drafts.open.iter_mut().zip(missing) {
                draft.obstacles.extend(script.map(|script| Obstacle::NoFont { script }));
            }
            Ok(drafts)
        })
    }
}

impl Drafts {
    async fn add(
        &mut self,
        company: &Company,
        facts: &mut MonthFacts,
        target: &mut Target<'_>,
    ) -> Result<()> {
        let (id, month) = (company.id, facts.month);
        let owned = company.accounts.iter().filter(|one| one.includes(month) && one.is_in_use);
        let accounts = owned.map(|one| one.account.clone());
        let accounts = Vec::from_iter(accounts.filter(|one| !facts.issued.contains(&one.row)));
        let is_unreadable =
            |one: &&Account| facts.bills.get(&one.row).is_some_and(|it| it.is_unreadable());
        self.unreadable.extend(accounts.iter().filter(is_unreadable).cloned());

        let mut late = facts.late.remove(&id).unwrap_or_default();
        // A bill that was empty has a draft of its own instead.
        late.retain(|one| one.change.month < month || one.change.invoice.is_some());
        self.changes.extend(late.iter().map(|one| one.change.clone()));
        late.retain(|one| one.change.month < month);

        // Only a merge, or a connection's return, leaves an account out of a month that has been issued.
        let is_invoiced = facts.invoiced.contains(&id);
        let mut terms = facts.tariff.terms(id, month);
        if is_invoiced && !accounts.is_empty() {
            terms = terms_left(terms, id, month, target).await?;
        }
        let mut own = facts.own_part(&accounts, terms.clone())?;
        if is_invoiced && own.as_ref().is_none_or(|own| own.usage.is_empty()) {
            (own, late) = (None, Vec::new());
        }

        let mut draft = Draft {
            company_id: id,
            name: company.name.clone(),
            accounts,
            content: None,
            obstacles: Vec::new(),
            doubts: Vec::new(),
            withheld: Vec::new(),
            last_month: None,
        };
        let (carried, in_doubt) = draft.weigh(late);
        let late_accounts = Vec::from_iter(carried.iter().map(|one| one.change.account.clone()));
        let late = late_parts(carried, &facts.tariff, target).await?;
        let blocked = facts.fill(&mut draft, company, (own, late), (terms, late_accounts))?;

        let has_charges = draft.content.is_some() || !blocked.is_empty();
        for account in draft.accounts.iter().filter(|_| !facts.is_open) {
            let obstacle =
                facts.bills.get(&account.row).and_then(|it| it.obstacle(month, has_charges));
            draft.doubts.extend(obstacle.map(|obstacle| (account.clone(), obstacle)));
        }
        if !has_charges && draft.doubts.is_empty() {
            return Ok(());
        }
        draft.doubts.extend(in_doubt.into_iter().map(|one| (one, Obstacle::LateChangeUnconfirmed)));
        draft.obstacles.extend(facts.is_open.then_some(Obstacle::MonthOpen));
        draft.obstacles.extend(draft.doubts.iter().map(|(_, obstacle)| *obstacle).chain(blocked));
        if has_charges {
            draft.obstacles.extend(facts.formalities.lacks(company, draft.content.as_ref()));
        }
        draft.obstacles.sort();
        draft.obstacles.dedup();
        self.open.push(draft);
        Ok(())
    }
}

impl Draft {
    /// Notes the changes that must wait. Returns the others, and the accounts whose change is in doubt.
    fn weigh(&mut self, late: Vec<Late>) -> (Vec<Late>, Vec<Account>) {
        let changes = late.iter().map(|one| &one.change);
        let in_doubt = changes.filter(|one| !one.is_confirmed && one.review != Review::Declined);
        let in_doubt = each_once(in_doubt.map(|one| one.account.clone()));
        let (carried, withheld): (Vec<_>, Vec<_>) =
            late.into_iter().partition(|one| one.change.review.lets_it_be_carried());
        self.withheld
            .extend(withheld.into_iter().map(|one| (one.change.account, one.change.month)));
        (carried, in_doubt)
    }
}

impl MonthFacts {
    /// `None` unless one of the accounts has usage, or was a customer's in the month.
    fn own_part(&mut self, accounts: &[Account], terms: Terms) -> Result<Option<Part>> {
        let (month, rows) = (self.month, Vec::from_iter(accounts.iter().map(|one| one.row)));
        let [uncharged, charged] = [&mut self.uncharged, &mut self.charged]
            .map(|all| Vec::from_iter(rows.iter().filter_map(|row| all.remove(row)).flatten()));
        let usage = terms.price(&uncharged);
        let had_joined =
            |row: &CustomerRow| self.bills.get(row).is_some_and(|it| it.had_joined(month));
        if usage.is_empty() && !rows.iter().any(had_joined) {
            return Ok(None);
        }
        let whole = terms.price(&netted(uncharged.into_iter().chain(charged))?);
        let billed =
            self.extras.iter().filter(|one| rows.contains(&one.account)).cloned().collect();
        let (anchor, rates, currency) = (rows[0], Vec::new(), None);
        Ok(Some(Part { month, anchor, terms, usage, whole, billed, rates, currency }))
    }

    /// Gives the draft its content, or returns what keeps that from being worked out.
    fn fill(
        &mut self,
        draft: &mut Draft,
        company: &Company,
        (own, late): (Option<Part>, Vec<Part>),
        (terms, late_accounts): (Terms, Vec<Account>),
    ) -> Result<Vec<Obstacle>> {
        let cancelled = self.cancelled.remove(&company.id).unwrap_or_default();
        let carries = Vec::from_iter(cancelled.iter().flat_map(|one| one.reductions.clone()));
        let ingredients = Ingredients {
            own,
            late,
            reductions: carries.clone(),
            currency: company.details.currency,
            tax_code: self.formalities.tax_code(company),
            rates: &self.rates,
        };
        let (figures, rates, extras) = match ingredients.compose()? {
            Composed::NothingToCharge => return Ok(Vec::new()),
            Composed::Blocked(obstacles) => return Ok(obstacles),
            Composed::Figures(figures, rates, extras) => (figures, rates, extras),
        };
        let before = Cash::sums(self.last_month.remove(&company.id).unwrap_or_default())?;
        draft.last_month = before.into_iter().find(|one| one.currency == figures.total.currency);
        draft.content = Some(Content {
            accounts: each_once(draft.accounts.iter().cloned().chain(late_accounts)),
            prices: terms.0,
            rates,
            credit_used: self.credits.used_by(company.id, figures.total),
            replaces: cancelled.last().map(|one| one.number.clone()),
            carries,
            extras,
            ..self.formalities.content(company, self.month.into(), figures, &self.rates)?
        });
        Ok(Vec::new())
    }
}

fn each_once(accounts: impl Iterator<Item = Account>) -> Vec<Account> {
    let mut seen = std::collections::BTreeSet::new();
    accounts.filter(|account| seen.insert(account.row)).collect()
}
