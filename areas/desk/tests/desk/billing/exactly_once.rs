//! Bills change, months are closed in any order, cancelled and closed again, and accounts change hands.

use std::collections::BTreeMap;

use billing::{BillingProblem, companies::Account, invoices::InvoiceQuery};
use model::{Amount, CompanyId, Month, Paging, Uin};
use platform::Error;
use rand::{RngExt, SeedableRng, rngs::StdRng, seq::IndexedRandom};

use crate::harness::*;

const PRODUCTS: [&str; 2] = ["Compute", "Storage"];
const ACCOUNTS: usize = 3;
const DOLLAR: i64 = 100_000_000;

struct Story {
    world: World,
    dice: StdRng,
    accounts: Vec<Account>,
    companies: Vec<CompanyId>,
    bills: BTreeMap<(Uin, Month), Vec<(&'static str, i64)>>,
    /// Kept apart from the desk's own record.
    owners: BTreeMap<(Uin, Month), CompanyId>,
    moves: usize,
}

fn months() -> [Month; 4] {
    [6, 7, 8, 9].map(month)
}

/// What `units` of usage must come to in a month, in the same units: 10% less above 30, made up to
/// 12, and with a fee of 10% that is at least 2 and at most 4.
fn price_of(units: i64) -> i64 {
    let used = units - (units - 30 * DOLLAR).max(0) / 10;
    if units == 0 { 0 } else { used.max(12 * DOLLAR) + (used / 10).clamp(2 * DOLLAR, 4 * DOLLAR) }
}

impl Story {
    async fn begin(seed: u64) -> Self {
        let world = World::synced_with(ACCOUNTS).await;
        world.name_business().await;
        world.add_price(tiered("graduated", "0", &[["30", "-10"]], month(1))).await;
        world.add_price(minimum("12", month(1))).await;
        world.add_price(bounded("10", "2", "4")).await;
        let (mut accounts, mut companies, mut owners, mut bills) = Default::default();
        for uin in world.sandbox.customers().iter().map(|customer| customer.uin) {
            let id = world.company_of(uin).await.id;
            for month in months().into_iter().chain([month(10)]) {
                BTreeMap::insert(&mut owners, (uin, month), id);
                BTreeMap::insert(&mut bills, (uin, month), vec![(PRODUCTS[0], 5 * DOLLAR)]);
                world.sandbox.set_bill(uin, month, vec![line(PRODUCTS[0], "5")]);
            }
            Vec::push(&mut accounts, world.account(uin).await);
            Vec::push(&mut companies, id);
        }
        for month in months().into_iter().chain([month(10)]) {
            world.read_and_check(month).await;
        }
        Self {
            world,
            dice: StdRng::seed_from_u64(seed),
            accounts,
            companies,
            bills,
            owners,
            moves: 0,
        }
    }

    async fn edit_bill(&mut self, uin: Uin, month: Month) {
        let bill = self.bills.get_mut(&(uin, month)).unwrap();
        if !bill.is_empty() && self.dice.random_ratio(1, 3) {
            bill.remove(self.dice.random_range(0..bill.len()));
        } else {
            // In whole dollars, so that no total is rounded and every cent can be compared.
            bill.push((
                PRODUCTS[self.dice.random_range(0..2)],
                self.dice.random_range(1..25) * DOLLAR,
            ));
        }
        let lines = bill
            .iter()
            .map(|(product, units)| line(product, &Amount::from_units(*units).to_string()));
        self.world.sandbox.set_bill(uin, month, lines.collect());
        self.world.read_and_check(month).await;
    }

    async fn move_account(&mut self, account: Account, first: Month) {
        let (to, uin) = (*self.companies.choose(&mut self.dice).unwrap(), account.row.uin);
        match self.world.hand_over(account, to, first).await {
            Ok(()) => {
                self.owners
                    .range_mut((uin, first)..=(uin, Month::LAST))
                    .for_each(|(_, owner)| *owner = to);
                self.moves += 1;
            }
            Err(Error::Invalid(found)) => {
                let allowed =
                    [BillingProblem::MonthAlreadyCharged, BillingProblem::TargetMonthIssued];
                assert!(allowed.iter().any(|one| found[0].problem == *one), "{found:?}");
            }
            Err(error) => assert!(error.is(BillingProblem::SameCompany), "{error}"),
        }
    }

    async fn accept_all(&self, month: Month) {
        for account in &self.accounts {
            self.world.accept_bill_of(account, month).await;
        }
    }

    async fn step(&mut self) {
        let month = *months().choose(&mut self.dice).unwrap();
        let account = self.accounts.choose(&mut self.dice).unwrap().clone();
        let World { desk, operator, .. } = &self.world;
        match self.dice.random_range(0..12) {
            0..4 => self.edit_bill(account.row.uin, month).await,
            4 => self.accept_all(month).await,
            5..7 => drop(self.world.close(month).await),
            7..10 => self.move_account(account, month).await,
            _ => {
                let issued = desk.billing.month_invoices(operator, month).await.unwrap();
                let standing = Vec::from_iter(issued.iter().filter(|one| one.stands()));
                if let Some(one) = standing.choose(&mut self.dice) {
                    self.accept_all(month).await;
                    self.world.credit(&one.number, cancellation(0)).await.unwrap();
                }
            }
        }
    }

    /// Returns how many lines were carried forward.
    async fn end(&self, seed: u64) -> usize {
        let (World { desk, operator, .. }, all) =
            (&self.world, months().into_iter().chain([month(10)]));
        for month in all {
            self.accept_all(month).await;
            self.world.close(month).await;
        }
        let mut billed = BTreeMap::<(CompanyId, Uin, Month, String), i64>::new();
        let mut used = BTreeMap::<(CompanyId, Month), i64>::new();
        for (&(uin, month), bill) in &self.bills {
            let owner = self.owners[&(uin, month)];
            for &(product, units) in bill {
                *billed.entry((owner, uin, month, product.to_owned())).or_default() += units;
                *used.entry((owner, month)).or_default() += units;
            }
        }
        let mut due = BTreeMap::<CompanyId, i64>::new();
        used.iter()
            .for_each(|((owner, _), units)| *due.entry(*owner).or_default() += price_of(*units));

        let (mut charged, mut invoiced, mut late_lines) = (BTreeMap::new(), BTreeMap::new(), 0);
        let everything = InvoiceQuery { paging: Paging::WHOLE, ..InvoiceQuery::default() };
        let issued = desk.billing.invoices(operator, &everything).await.unwrap().page.items;
        for heading in &issued {
            *invoiced.entry(heading.company_id).or_default() +=
                heading.total.minor_units * (DOLLAR / 100);
            let figures = self.world.invoice(&heading.number).await.content.figures;
            for priced in figures.lines.iter().filter_map(|line| line.kind.usage()) {
                let usage = &priced.usage;
                late_lines += usize::from(usage.month != heading.month);
                let key =
                    (heading.company_id, usage.account.uin, usage.month, usage.product.clone());
                *charged.entry(key).or_default() += priced.base().units();
            }
        }
        charged.retain(|_, units| *units != 0);
        invoiced.retain(|_, units| *units != 0);
        assert_eq!(charged, billed, "seed {seed}");
        assert_eq!(invoiced, due, "seed {seed}");
        let mut standing = Vec::from_iter(
            issued.iter().filter(|one| one.stands()).map(|one| (one.company_id, one.month)),
        );
        standing.sort();
        assert!(
            standing.windows(2).all(|pair| pair[0] != pair[1]),
            "seed {seed}: two invoices for one month"
        );
        late_lines
    }
}

#[tokio::test]
async fn while_accounts_move_every_bill_amount_is_charged_once_to_its_owner_at_the_months_price() {
    let seeds = std::env::var("DESK_BILLING_SEEDS").map_or(8, |count| count.parse().unwrap());
    let (mut moves, mut carried) = (0, 0);
    for seed in 0..seeds {
        let mut story = Story::begin(seed).await;
        // A move is refused over a month that is charged, so the later ones succeed less often.
        for _ in 0..3 {
            let account = story.accounts.choose(&mut story.dice).unwrap().clone();
            let first = *months().choose(&mut story.dice).unwrap();
            story.move_account(account, first).await;
        }
        for _ in 0..40 {
            Box::pin(story.step()).await;
        }
        carried += Box::pin(story.end(seed)).await;
        moves += story.moves;
    }
    assert!(moves > 15 && carried > 15, "only {moves} moves and {carried} lines carried forward");
}
