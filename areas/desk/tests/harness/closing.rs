//! Steps that the tests of prices, invoices and payments share.

use billing::{
    invoices::{Checklist, Figures, Heading, Invoice, Review, TypedCreditNote},
    pricing::{
        BillingDetails, PriceChange, PriceKind, RateOutcome, TypedDetails, TypedPrice, TypedRate,
    },
};
use books::receivables::{Payment, TypedPayment};
use connections::runs::Part;
use model::{Month, Uin};
use platform::random_token;
use sandbox::BillLine;

use super::{CONNECTION, World};

pub fn line(product: &str, amount: &str) -> BillLine {
    BillLine::new(amount).with("ProductName", product)
}

pub fn coded(code: &str, name: &str, list_price: &str, amount: &str) -> BillLine {
    line(name, amount).with("BusinessCode", code).with("OriginalCost", list_price)
}

/// A markup on the customer price for everyone, or with a minus a discount.
pub fn markup(percent: &str, first: Month) -> TypedPrice {
    TypedPrice {
        direction: if percent.starts_with('-') { "down" } else { "up" }.to_owned(),
        size: percent.trim_start_matches('-').to_owned(),
        first: first.to_string(),
        basis: "customer_price".to_owned(),
        ..TypedPrice::default()
    }
}

/// Every month, for everyone. A blank unit makes it a percentage.
pub fn fee(size: &str, unit: &str, first: Month) -> TypedPrice {
    let (description, recurrence) = ("Support".to_owned(), "monthly".to_owned());
    TypedPrice { description, recurrence, unit: unit.to_owned(), ..markup(size, first) }
}

pub fn for_customer(uin: Uin, typed: TypedPrice) -> TypedPrice {
    TypedPrice { customer: uin.to_string(), ..typed }
}

pub fn adding(typed: TypedPrice) -> PriceChange {
    let kind = if typed.description.is_empty() { PriceKind::Rule } else { PriceKind::Item };
    PriceChange::Add { kind, key: random_token(), typed }
}

/// Each line's kind and amount.
pub fn shown(figures: &Figures) -> Vec<String> {
    let lines = figures.lines.iter();
    lines.map(|line| format!("{} {}", <&str>::from(&line.kind), line.amount.exact())).collect()
}

pub fn reduction(amount: &str, earlier: usize) -> TypedCreditNote {
    TypedCreditNote {
        correction: "reduce".into(),
        amount: amount.into(),
        reason: "Agreed".into(),
        earlier,
    }
}

pub fn cancellation(earlier: usize) -> TypedCreditNote {
    TypedCreditNote { correction: "cancel".into(), ..reduction("", earlier) }
}

impl World {
    /// One customer, whose bill has been read and checked.
    pub async fn checked(month: Month, lines: Vec<BillLine>) -> Self {
        let world = Self::billed(month, lines).await;
        world.name_company().await;
        world.sync(Part::Checks(month)).await.unwrap();
        world
    }

    pub async fn name_company(&self) {
        self.desk.billing.set_company_name(&self.operator, "Fictional Partners").await.unwrap();
    }

    /// Whatever the first customer's bill has become, before or after it was issued.
    pub async fn accept_bill(&self, month: Month) {
        let (Self { desk, operator, .. }, whose) = (self, (month, self.uin));
        let change = desk.billing.bill_change(operator, CONNECTION, whose).await.unwrap();
        if let Some(change) = change.filter(|change| change.review == Review::Waiting) {
            desk.billing
                .decide_on_bill_change(operator, CONNECTION, whose, &change.mark, true)
                .await
                .unwrap();
        }
        if let Some(shrinkage) = desk.billing.shrinkage(operator, CONNECTION, whose).await.unwrap()
        {
            desk.billing
                .accept_shrunk_bill(operator, CONNECTION, whose, &shrinkage.mark())
                .await
                .unwrap();
        }
    }

    pub async fn read_and_check(&self, month: Month) {
        self.advance_minutes(1).await;
        self.sync(Part::Bills(month)).await.unwrap();
        self.sync(Part::Checks(month)).await.unwrap();
    }

    /// Replaces the first customer's bill, and reads it.
    pub async fn bill(&self, month: Month, lines: Vec<BillLine>) {
        self.sandbox.set_bill(self.uin, month, lines);
        self.read_and_check(month).await;
    }

    /// Returns its id.
    pub async fn add_price(&self, typed: TypedPrice) -> String {
        let ids = async || {
            let prices = self.desk.billing.prices(&self.operator, CONNECTION, None).await.unwrap();
            Vec::from_iter(prices.into_iter().map(|one| one.price.id))
        };
        let before = ids().await;
        self.desk.billing.change_price(&self.operator, CONNECTION, &adding(typed)).await.unwrap();
        ids().await.into_iter().find(|id| !before.contains(id)).unwrap()
    }

    /// Of the first customer.
    pub async fn set_details(&self, edit: impl FnOnce(&mut TypedDetails)) {
        let mut typed = TypedDetails::from(BillingDetails::default());
        edit(&mut typed);
        self.desk
            .billing
            .set_billing_details(&self.operator, CONNECTION, self.uin, &typed)
            .await
            .unwrap();
    }

    pub async fn set_rate(&self, month: Month, from: &str, to: &str, rate: &str) {
        let pair = (from.parse().unwrap(), to.parse().unwrap());
        let typed = TypedRate { rate: rate.into(), meant: rate.into() };
        let outcome = self
            .desk
            .billing
            .set_exchange_rate(&self.operator, CONNECTION, month, pair, &typed)
            .await;
        assert!(matches!(outcome, Ok(RateOutcome::Saved(_))), "{outcome:?}");
    }

    pub async fn checklist(&self, month: Month) -> Checklist {
        self.desk.billing.checklist(&self.operator, CONNECTION, month).await.unwrap()
    }

    /// The first customer's.
    pub async fn draft(&self, month: Month) -> Figures {
        let draft =
            self.desk.billing.draft_invoice(&self.operator, CONNECTION, month, self.uin).await;
        draft.unwrap().content.unwrap().figures
    }

    pub async fn close(&self, month: Month) -> Vec<Heading> {
        self.desk.billing.close_month(&self.operator, CONNECTION, month).await.unwrap().issued
    }

    /// For a month that gives exactly one invoice.
    pub async fn close_one(&self, month: Month) -> Invoice {
        let issued = self.close(month).await;
        assert_eq!(issued.len(), 1, "{:?}", self.checklist(month).await);
        self.invoice(&issued[0].number).await
    }

    pub async fn invoice(&self, number: &str) -> Invoice {
        self.desk.billing.invoice(&self.operator, CONNECTION, number).await.unwrap()
    }

    pub async fn credit(&self, number: &str, typed: TypedCreditNote) -> platform::Result<Heading> {
        self.desk.billing.issue_credit_note(&self.operator, CONNECTION, number, &typed).await
    }

    pub fn payment(&self, amount: &str) -> TypedPayment {
        let (key, received_on) = (random_token(), self.desk.billing.today().to_string());
        TypedPayment { key, amount: amount.into(), received_on, ..TypedPayment::default() }
    }

    pub async fn pay(&self, number: &str, amount: &str) -> Payment {
        self.desk
            .books
            .record_payment(&self.operator, CONNECTION, number, &self.payment(amount))
            .await
            .unwrap()
    }

    /// What is still owed on it.
    pub async fn owed_on(&self, number: &str) -> String {
        self.invoice(number).await.heading.balance.exact().to_string()
    }
}
