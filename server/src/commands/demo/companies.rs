//! The demo's companies: a group, a price list that several share, and some details left to complete.

use access::Actor;
use billing::{
    companies::{Account, Contact, Destination, Reshape, TypedCompany, TypedContact},
    invoices::{TypedLine, TypedOneOff},
};
use desk::Desk;
use model::{CompanyId, Month};
use platform::{Result, random_token};
use sandbox::Sandbox;

use super::data::{CONNECTION, demo_actor};

pub const PRICE_LIST: &str = "Volume";
pub const STANDARD_RATED: &str = "SR";
pub const ZERO_RATED: &str = "ZR";

/// Customers by position in the sandbox.
pub const PART_PAID: usize = 9;
const IN_YUAN: usize = 2;
const GROUP: [usize; 3] = [1, 3, 6];
const JOINS_THE_GROUP: usize = 25;
const ON_THE_LIST: [usize; 4] = [GROUP[0], 10, 13, 19];
const ALIKE: [usize; 2] = [30, 31];
const NO_ADDRESS: usize = 33;
const NO_TAX_ID: usize = 34;
const OWNERS: [&str; 3] = ["Ada Example", "Ben Sample", "陈示例"];

/// Each of the sandbox's customers, and the company that it began with.
pub struct Cast(Vec<(Account, CompanyId)>);

impl Cast {
    pub async fn read(desk: &Desk, sandbox: &Sandbox) -> Result<Self> {
        let (operator, mut all) = (demo_actor(), Vec::new());
        for customer in sandbox.customers() {
            let account = desk.billing.account_of(&operator, CONNECTION, customer.uin).await?;
            let company = desk.billing.owner_of(&operator, &account, Month::FIRST).await?;
            all.push((account, company.id));
        }
        Ok(Self(all))
    }

    pub fn company(&self, position: usize) -> CompanyId {
        self.0[position].1
    }

    /// Before the first invoice.
    pub async fn describe(&self, desk: &Desk, finance: &Actor) -> Result<()> {
        for (position, (_, id)) in self.0.iter().enumerate() {
            desk.billing.change_company(finance, *id, |typed| details(position, typed)).await?;
        }
        let group = self.company(GROUP[0]);
        for &position in &GROUP[1..] {
            let merge = Reshape::Merge { from: self.company(position), into: group };
            desk.billing.reshape(finance, &merge, None).await?;
        }
        for (name, role, email, gets_invoices) in [
            ("Mei Example", "Accounts payable", "payables@harbour-group.example", true),
            ("Raj Sample", "Head of infrastructure", "raj@harbour-group.example", false),
        ] {
            let [name, role, email, phone] = [name, role, email, "+1 202 555 0142"].map(Into::into);
            let person = TypedContact { name, role, email, phone, gets_invoices };
            let id = Contact::id_for(&person.name);
            desk.billing.set_contact(finance, group, &id, Some(&person)).await?;
        }
        Ok(())
    }

    /// While `open` waits to be closed.
    pub async fn change(&self, desk: &Desk, finance: &Actor, open: Month) -> Result<()> {
        let (billing, group) = (&desk.billing, self.company(GROUP[0]));
        billing.change_company(finance, self.company(NO_ADDRESS), |it| it.address.clear()).await?;
        billing.change_company(finance, self.company(NO_TAX_ID), |it| it.tax_id.clear()).await?;
        let (account, to) = (self.0[JOINS_THE_GROUP].0.clone(), Destination::Existing(group));
        billing.reshape(finance, &Reshape::Move { account, to, first: open.next() }, None).await?;

        let lines = [
            ["Migration workshop (days)", "2", "1200", ""],
            ["Support for the overseas office (hours)", "7.5", "140", ZERO_RATED],
        ];
        let lines = lines.map(|line| {
            let [description, quantity, unit_price, tax_code] = line.map(str::to_owned);
            TypedLine { description, quantity, unit_price, tax_code }
        });
        let services = TypedOneOff {
            currency: "USD".to_owned(),
            first_day: open.first_day().to_string(),
            last_day: open.last_day().to_string(),
            po_number: "PO-EXAMPLE-0042".to_owned(),
            lines: lines.into(),
            ..TypedOneOff::default()
        };
        billing.issue_one_off(finance, group, &random_token(), &services, None).await.map(drop)
    }
}

fn details(position: usize, typed: &mut TypedCompany) {
    let number = if ALIKE.contains(&position) { ALIKE[0] } else { position } + 1;
    typed.tax_id = format!("FICTIONAL-{number:04}");
    typed.owner = OWNERS[position % OWNERS.len()].to_owned();
    if typed.name.is_ascii() {
        typed.address = format!("{number} Example Street\nSingapore {number:06}");
    } else {
        typed.address = format!("示例市虚构路 {number} 号");
        typed.tax_code = ZERO_RATED.to_owned();
    }
    if ON_THE_LIST.contains(&position) {
        typed.price_list = PRICE_LIST.to_owned();
    }
    match position {
        IN_YUAN => (typed.language, typed.currency) = ("zh-CN".to_owned(), "CNY".to_owned()),
        PART_PAID => typed.payment_days = "90".to_owned(),
        _ if position == GROUP[0] => {
            typed.name = "Harbour Group".to_owned();
            typed.legal_name = "Fictional Harbour Holdings Pte. Ltd.".to_owned();
            typed.po_number = "PO-EXAMPLE-0017".to_owned();
        }
        _ => {}
    }
}
