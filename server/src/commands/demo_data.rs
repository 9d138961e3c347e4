//! Fills the demo through the same operations that people use.

use desk::{
    Desk, Result,
    access::{Actor, NewUser},
    connections::{Kind, NewConnection, TypedKeys},
    credit::{CreditChange, Direction},
    random_token,
    sync::Part,
};
use model::{Month, Role};
use sandbox::Sandbox;
use strum::VariantArray;

const CONNECTION: &str = "demo";
const MONTHS: usize = 6;

/// The sandbox's customer by position, an amount and a reason.
const CREDIT_CHANGES: [(usize, &str, &str); 3] = [
    (12, "2000", "Prepayment received"),
    (21, "-150", "Trial credit withdrawn"),
    (32, "500", "大促期间临时提额"),
];
const REMARK_CHANGE: (usize, &str) = (24, "Promised to pay on Friday");

fn demo_actor() -> Actor {
    Actor::command_line("demo")
}

pub async fn add_users(desk: &Desk, password: &str) -> Result<()> {
    for &role in Role::VARIANTS {
        let new = NewUser { name: role.to_string(), role, password: password.into() };
        desk.add_user(&demo_actor(), new).await?;
    }
    Ok(())
}

pub async fn fill(desk: &Desk, sandbox: &Sandbox, password: &str) -> Result<()> {
    let (actor, keys) = (demo_actor(), sandbox.partner_keys());
    let connection = NewConnection {
        name: CONNECTION.to_owned(),
        kind: Kind::TencentPartner,
        endpoint: sandbox.endpoint(),
        keys: TypedKeys {
            key_id: keys.key_id.into(),
            secret: keys.secret.into(),
            ..TypedKeys::default()
        },
    };
    desk.add_connection(&actor, connection).await?;
    desk.sync(&actor, CONNECTION, Part::Customers).await?;
    act_as_finance(desk, sandbox, password).await?;

    let months = Month::containing(desk.now()).and_earlier().take(MONTHS).map(Part::Bills);
    for part in months.chain([Part::Histories]) {
        desk.sync(&actor, CONNECTION, part).await?;
    }
    Ok(())
}

/// So that the overview, a few histories and the audit log have something to show.
async fn act_as_finance(desk: &Desk, sandbox: &Sandbox, password: &str) -> Result<()> {
    let actor = desk.sign_in(&Role::Finance.to_string(), password.into()).await?;
    let customers = sandbox.customers();
    for (position, amount, reason) in CREDIT_CHANGES {
        let change = CreditChange {
            uin: customers[position].uin.to_string(),
            direction: Direction::BySign,
            amount: amount.to_owned(),
            reason: reason.to_owned(),
        };
        desk.allocate(&actor, CONNECTION, &random_token(), &change).await?;
    }
    let (position, remark) = REMARK_CHANGE;
    desk.set_remark(&actor, CONNECTION, customers[position].uin, remark).await.map(drop)
}
