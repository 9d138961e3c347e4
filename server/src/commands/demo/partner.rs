//! Gives the demo's onboarding, suspensions, notes and sub-resellers something to show.

use access::Actor;
use connections::runs::Part;
use credit::{
    allocations::{CreditChange, Direction},
    onboarding::TypedInvitation,
    suspensions::TypedSuspension,
};
use desk::Desk;
use model::Tier;
use platform::{Result, random_token};
use sandbox::Sandbox;

use super::data::CONNECTION;

/// The sandbox's customer by position. This one is in arrears.
const SUSPENDED: usize = 7;
/// An address, and the name under which its owner has applied, if they have.
const INVITED: [(&str, Option<&str>); 2] = [
    ("accounts@harbour-robotics.example", Some("Harbour Robotics Ltd")),
    ("it@juniper-clinics.example", None),
];

pub async fn set_scene(desk: &Desk, sandbox: &Sandbox, finance: &Actor) -> Result<()> {
    desk.sync(finance, CONNECTION, Part::SubResellers).await?;
    desk.sync(finance, CONNECTION, Part::Vouchers).await?;
    let pool = CreditChange {
        tier: Tier::SubReseller,
        uin: sandbox.sub_resellers()[0].uin.to_string(),
        direction: Direction::Add,
        amount: "3000".to_owned(),
        reason: "Quarterly prepayment received".to_owned(),
    };
    desk.credit.allocate(finance, CONNECTION, &random_token(), &pool).await?;

    for (email, applicant) in INVITED {
        let invitation = TypedInvitation { email: email.to_owned(), ..TypedInvitation::default() };
        desk.credit.invite(finance, CONNECTION, &invitation).await?;
        if let Some(name) = applicant {
            sandbox.accept_invitation(email, name);
        }
    }

    let debtor = &sandbox.customers()[SUSPENDED];
    let note = "Called twice about the overdue bills. Their controller is back on Monday.";
    desk.customers.add_note(finance, CONNECTION, debtor.uin, &random_token(), note).await?;
    let suspension = TypedSuspension {
        suspends: true,
        reason: "Two bills overdue, after a final notice".to_owned(),
        name: debtor.name.clone(),
        needs_approval: false,
    };
    desk.credit.request_suspension(finance, CONNECTION, debtor.uin, &suspension).await.map(drop)
}
