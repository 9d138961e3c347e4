//! Companies with several accounts, and the prices that go by a company's whole month.

use billing::{
    companies::{Account, Destination, Reshape},
    pricing::TypedPrice,
};
use connections::runs::Part;
use model::{CompanyId, Month};

use super::{World, fee, line, markup, month};

/// In US dollars. Each step is where it starts, and its signed percentage.
pub fn tiered(kind: &str, usual: &str, steps: &[[&str; 2]], first: Month) -> TypedPrice {
    let mut typed =
        TypedPrice { tier_kind: kind.into(), currency: "USD".into(), ..markup(usual, first) };
    for ([above, percent], step) in typed.steps().into_iter().zip(steps) {
        (*above, *percent) = (step[0].into(), step[1].into());
    }
    typed
}

pub fn minimum(dollars: &str, first: Month) -> TypedPrice {
    TypedPrice {
        size: dollars.into(),
        currency: "USD".into(),
        first: first.to_string(),
        ..TypedPrice::default()
    }
}

/// A fee in percent, with a floor and a cap in US dollars. Either may be blank.
pub fn bounded(percent: &str, floor: &str, cap: &str) -> TypedPrice {
    TypedPrice {
        floor: floor.into(),
        cap: cap.into(),
        currency: "USD".into(),
        ..fee(percent, "", month(1))
    }
}

impl World {
    /// An account for each of the month's amounts, each with its own company.
    pub async fn apart(month: Month, amounts: &[&str]) -> Self {
        let world = Self::with_customers(amounts.len()).await;
        world.sync(Part::Customers).await.unwrap();
        world.name_business().await;
        world.bill_each(month, amounts).await;
        world
    }

    /// By its customer's position in the sandbox.
    pub async fn account_at(&self, position: usize) -> Account {
        self.account(self.sandbox.customers()[position].uin).await
    }

    pub async fn company_at(&self, position: usize) -> CompanyId {
        self.company_of(self.sandbox.customers()[position].uin).await.id
    }

    /// One company, which owns an account for each of the month's amounts.
    pub async fn group(month: Month, amounts: &[&str]) -> Self {
        let world = Self::apart(month, amounts).await;
        for customer in &world.sandbox.customers()[1..] {
            world.absorb(world.company_of(customer.uin).await.id).await;
        }
        world
    }

    /// Gives each customer a bill of one line, or for a blank none, and reads them.
    pub async fn bill_each(&self, month: Month, amounts: &[&str]) {
        for (customer, amount) in self.sandbox.customers().iter().zip(amounts) {
            let lines = (!amount.is_empty()).then(|| line("Compute", amount));
            self.sandbox.set_bill(customer.uin, month, Vec::from_iter(lines));
        }
        self.read_and_check(month).await;
    }

    /// Into the first customer's company.
    pub async fn absorb(&self, from: CompanyId) {
        let merge = Reshape::Merge { from, into: self.company().await };
        self.desk.billing.reshape(&self.operator, &merge, None).await.unwrap();
    }

    pub async fn hand_over(
        &self,
        account: Account,
        to: CompanyId,
        first: Month,
    ) -> platform::Result<()> {
        let change = Reshape::Move { account, to: Destination::Existing(to), first };
        self.desk.billing.reshape(&self.operator, &change, None).await.map(drop)
    }
}
