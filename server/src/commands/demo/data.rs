//! Fills the demo through the same operations that people use.

use std::path::Path;

use access::{Actor, Entrance, NewUser, SignInRules};
use connections::{Kind, NewConnection, TypedKeys, TypedRoute, runs::Part};
use credit::allocations::{CreditChange, Direction};
use desk::{Desk, Settings};
use model::{Role, Tier};
use platform::{Result, random_token};
use sandbox::Sandbox;
use strum::VariantArray;

use super::{bills, close, control, partner};

pub const CONNECTION: &str = "demo";
const CUSTOMER_CONNECTION: &str = "demo-customer";
const ZONE_CONNECTION: &str = "demo-enterprise";
const KINGSOFT_CONNECTION: &str = "demo-kingsoft";

/// The sandbox's customer by position, an amount and a reason.
pub type Change = (usize, &'static str, &'static str);

const CREDIT_CHANGES: [Change; 3] = [
    (12, "2000", "Prepayment received"),
    (21, "-150", "Trial credit withdrawn"),
    (32, "500", "大促期间临时提额"),
];
const REMARK_CHANGE: (usize, &str) = (24, "Promised to pay on Friday");

pub fn demo_actor() -> Actor {
    Actor::command_line("demo")
}

pub fn settings(folder: &Path) -> Settings {
    Settings {
        keep_vendor_rate_limits: false,
        sign_in_rules: SignInRules::LAX,
        clock: crate::commands::clock(),
        ..Settings::new(folder.to_owned())
    }
}

pub async fn add_users(desk: &Desk, password: &str) -> Result<()> {
    for &role in Role::VARIANTS {
        let new = NewUser { name: role.to_string(), role, password: password.into() };
        desk.access.add_user(&demo_actor(), new).await?;
    }
    Ok(())
}

pub async fn fill(desk: &Desk, sandbox: &Sandbox, folder: &Path, password: &str) -> Result<()> {
    let actor = demo_actor();
    for (name, kind, keys) in [
        (CONNECTION, Kind::TencentPartner, sandbox.partner_keys()),
        (CUSTOMER_CONNECTION, Kind::TencentCustomer, sandbox.customer_keys()),
        ("demo-legacy", Kind::TencentLegacy, sandbox.partner_keys()),
        (ZONE_CONNECTION, Kind::TencentEnterprise, sandbox.partner_keys()),
        (KINGSOFT_CONNECTION, Kind::Kingsoft, sandbox.partner_keys()),
    ] {
        let keys = TypedKeys {
            key_id: keys.key_id.into(),
            secret: keys.secret.into(),
            ..TypedKeys::default()
        };
        let route = TypedRoute::to(&sandbox.endpoint());
        let new = NewConnection { name: name.to_owned(), kind, route, keys };
        desk.connections.add_connection(&actor, new).await?;
    }
    desk.sync(&actor, CONNECTION, Part::Customers).await?;
    for linked in [CUSTOMER_CONNECTION, ZONE_CONNECTION, KINGSOFT_CONNECTION] {
        desk.customers.link_key(&actor, linked, CONNECTION, sandbox.customers()[0].uin).await?;
    }
    let entrance = desk.access.sign_in(&Role::Finance.to_string(), password.into(), None).await?;
    let Entrance::In(finance) = entrance else {
        return Err(anyhow::anyhow!("the demo's users have no second factor").into());
    };
    bills::fill(desk, sandbox).await?;
    Box::pin(close::set_scene(desk, sandbox, folder, &finance)).await?;
    act_as_finance(desk, sandbox, &finance).await?;
    partner::set_scene(desk, sandbox, &finance).await?;
    control::set_scene(desk, sandbox, &finance).await?;

    desk.sync(&actor, CONNECTION, Part::Histories).await?;
    desk.connections.read_due_balances().await?;
    desk.resources.read_due_quotas().await?;
    desk.watch_for_alerts().await
}

/// So that the overview, a few histories and the audit log have something to show.
async fn act_as_finance(desk: &Desk, sandbox: &Sandbox, actor: &Actor) -> Result<()> {
    let customers = sandbox.customers();
    for change in CREDIT_CHANGES {
        allocate(desk, sandbox, actor, change).await?;
    }
    let (position, remark) = REMARK_CHANGE;
    desk.customers.set_remark(actor, CONNECTION, customers[position].uin, remark).await.map(drop)
}

pub async fn allocate(
    desk: &Desk,
    sandbox: &Sandbox,
    actor: &Actor,
    (position, amount, reason): Change,
) -> Result<()> {
    let change = CreditChange {
        tier: Tier::Customer,
        uin: sandbox.customers()[position].uin.to_string(),
        direction: Direction::BySign,
        amount: amount.to_owned(),
        reason: reason.to_owned(),
    };
    desk.credit.allocate(actor, CONNECTION, &random_token(), &change).await.map(drop)
}
