//! Steps that the tests of prices, invoices and payments share.

use billing::{
    business::{TypedBusiness, TypedTaxCode},
    companies::{Account, Company, TypedCompany},
    invoices::{Checklist, Draft, Figures, Heading, Invoice, Review, TypedCreditNote, TypedIssue},
    pricing::{Holder, PriceChange, PriceKind, RateOutcome, TypedPrice, TypedRate},
};
use books::receivables::{Payment, TypedPayment};
use connections::runs::Part;
use model::{CompanyId, Month, Uin};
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

/// For everyone.
pub fn adding(typed: TypedPrice) -> PriceChange {
    adding_for(Holder::Everyone, typed)
}

/// It is an item if it has a description, a minimum if it has no basis, and otherwise a rule.
pub fn adding_for(holder: Holder, typed: TypedPrice) -> PriceChange {
    let kind = match (typed.description.as_str(), typed.basis.as_str()) {
        ("", "") => PriceKind::Minimum,
        ("", _) => PriceKind::Rule,
        _ => PriceKind::Item,
    };
    PriceChange::Add { holder, kind, key: random_token(), typed }
}

pub fn as_reviewed(mark: String) -> TypedIssue {
    TypedIssue { mark, ..TypedIssue::default() }
}

pub fn overruling(mark: String, reason: &str) -> TypedIssue {
    TypedIssue { overrules: true, reason: reason.into(), ..as_reviewed(mark) }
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
        tax_code: String::new(),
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
        world.name_business().await;
        world.sync(Part::Checks(month)).await.unwrap();
        world
    }

    pub async fn name_business(&self) {
        let name = |typed: &mut TypedBusiness| typed.name = "Fictional Partners".into();
        self.desk.billing.change_business(&self.operator, name).await.unwrap();
    }

    pub async fn account(&self, uin: Uin) -> Account {
        self.desk.billing.account_of(&self.operator, CONNECTION, uin).await.unwrap()
    }

    /// The one that owns it now.
    pub async fn company_of(&self, uin: Uin) -> Company {
        let (account, month) = (self.account(uin).await, Month::containing(self.desk.now()));
        self.desk.billing.owner_of(&self.operator, &account, month).await.unwrap()
    }

    /// The first customer's.
    pub async fn company(&self) -> CompanyId {
        self.company_of(self.uin).await.id
    }

    /// Whatever the first customer's bill has become, before or after it was issued.
    pub async fn accept_bill(&self, month: Month) {
        self.accept_bill_of(&self.account(self.uin).await, month).await;
    }

    pub async fn accept_bill_of(&self, account: &Account, month: Month) {
        let (billing, operator) = (&self.desk.billing, &self.operator);
        let change = billing.bill_change(operator, account, month).await.unwrap();
        if let Some(change) = change.filter(|change| change.review == Review::Waiting) {
            billing
                .decide_on_bill_change(operator, account, month, &change.mark, true)
                .await
                .unwrap();
        }
        if let Some(shrinkage) = billing.shrinkage(operator, account, month).await.unwrap() {
            billing.accept_shrunk_bill(operator, account, month, &shrinkage.mark()).await.unwrap();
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

    /// For everyone. Returns its id.
    pub async fn add_price(&self, typed: TypedPrice) -> String {
        self.add_price_for(Holder::Everyone, typed).await
    }

    /// For the first customer's company.
    pub async fn add_own_price(&self, typed: TypedPrice) -> String {
        self.add_price_for(Holder::Company(self.company().await), typed).await
    }

    pub async fn add_price_for(&self, holder: Holder, typed: TypedPrice) -> String {
        let ids = async || {
            let prices = self.desk.billing.prices(&self.operator, None).await.unwrap();
            Vec::from_iter(prices.into_iter().map(|one| one.price.id))
        };
        let before = ids().await;
        self.desk.billing.change_price(&self.operator, &adding_for(holder, typed)).await.unwrap();
        ids().await.into_iter().find(|id| !before.contains(id)).unwrap()
    }

    /// Of the first customer.
    pub async fn set_details(&self, edit: impl FnOnce(&mut TypedCompany)) {
        self.desk.billing.change_company(&self.operator, self.company().await, edit).await.unwrap();
    }

    /// Returns its code.
    pub async fn add_tax_code(&self, percent: &str) -> String {
        let typed = TypedTaxCode {
            code: format!("T{percent}"),
            percent: percent.into(),
            ..TypedTaxCode::default()
        };
        self.desk.billing.set_tax_code(&self.operator, &typed).await.unwrap().code
    }

    /// Of the first customer.
    pub async fn set_tax(&self, percent: &str) {
        let code = self.add_tax_code(percent).await;
        self.set_details(|typed| typed.tax_code = code).await;
    }

    pub async fn set_rate(&self, month: Month, from: &str, to: &str, rate: &str) {
        let pair = (from.parse().unwrap(), to.parse().unwrap());
        let typed = TypedRate { rate: rate.into(), meant: rate.into() };
        let outcome =
            self.desk.billing.set_exchange_rate(&self.operator, month, pair, &typed).await;
        assert!(matches!(outcome, Ok(RateOutcome::Saved(_))), "{outcome:?}");
    }

    pub async fn checklist(&self, month: Month) -> Checklist {
        self.desk.billing.checklist(&self.operator, None, month).await.unwrap()
    }

    /// The first customer's.
    pub async fn draft(&self, month: Month) -> Figures {
        self.whole_draft(month).await.content.unwrap().figures
    }

    pub async fn whole_draft(&self, month: Month) -> Draft {
        self.desk.billing.draft_invoice(&self.operator, month, self.company().await).await.unwrap()
    }

    /// The first customer's, newest first.
    pub async fn invoices(&self) -> Vec<Heading> {
        self.desk.billing.company_invoices(&self.operator, self.company().await).await.unwrap()
    }

    pub async fn close(&self, month: Month) -> Vec<Heading> {
        self.desk.billing.close_month(&self.operator, None, month).await.unwrap().issued
    }

    /// For a month that gives exactly one invoice.
    pub async fn close_one(&self, month: Month) -> Invoice {
        let issued = self.close(month).await;
        assert_eq!(issued.len(), 1, "{:?}", self.checklist(month).await);
        self.invoice(&issued[0].number).await
    }

    pub async fn invoice(&self, number: &str) -> Invoice {
        self.desk.billing.invoice(&self.operator, number).await.unwrap()
    }

    pub async fn credit(&self, number: &str, typed: TypedCreditNote) -> platform::Result<Heading> {
        self.desk.billing.issue_credit_note(&self.operator, number, &typed).await
    }

    pub fn payment(&self, amount: &str) -> TypedPayment {
        let (key, received_on) = (random_token(), self.desk.billing.today().to_string());
        TypedPayment { key, amount: amount.into(), received_on, ..TypedPayment::default() }
    }

    pub async fn pay(&self, number: &str, amount: &str) -> Payment {
        self.desk.books.record_payment(&self.operator, number, &self.payment(amount)).await.unwrap()
    }

    /// What is still owed on it.
    pub async fn owed_on(&self, number: &str) -> String {
        self.invoice(number).await.heading.balance.exact().to_string()
    }
}
