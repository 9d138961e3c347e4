//! Gives the demo's approvals, batches, top-ups and unknown outcomes something to show.

use access::Actor;
use credit::{batches::Upload, top_ups::TypedRule};
use desk::Desk;
use platform::{Result, UploadSource};
use sandbox::{Fault, Sandbox};
use workflow::approvals::TypedPolicy;

use super::data::{CONNECTION, Change, allocate, demo_actor};

const WAITING: [Change; 2] =
    [(14, "12000", "Annual commitment signed"), (27, "7500", "春节活动扩容")];
const UNANSWERED: Change = (18, "800", "Prepayment received");
/// The sandbox's customers by position, with an amount each.
const BATCH: [(usize, &str); 4] = [(15, "300"), (22, "250"), (29, "400"), (35, "150")];
/// The sandbox's customer by position, then the level, the target and the monthly cap.
const RULES: [(usize, [&str; 3]); 2] =
    [(12, ["3000", "8000", "5000"]), (16, ["2000", "10000", "20000"])];

pub async fn set_scene(desk: &Desk, sandbox: &Sandbox, finance: &Actor) -> Result<()> {
    let policy = TypedPolicy {
        threshold: "5000".to_owned(),
        daily_limit: "25000".to_owned(),
        covers_emptying: true,
        expiry_hours: "72".to_owned(),
    };
    desk.workflow.set_approval_policy(&demo_actor(), &policy).await?;
    send_batch(desk, sandbox, finance).await?;
    for (position, terms) in RULES {
        let [below, target, monthly_cap] = terms.map(str::to_owned);
        let rule = TypedRule { below, target, monthly_cap, reason: "Monthly contract".to_owned() };
        desk.credit
            .set_top_up_rule(finance, CONNECTION, sandbox.customers()[position].uin, &rule)
            .await?;
    }
    for change in WAITING {
        allocate(desk, sandbox, finance, change).await?;
    }
    sandbox.inject("AllocateCustomerCredit", 1, Fault::LoseReplyAndRemark);
    allocate(desk, sandbox, finance, UNANSWERED).await
}

async fn send_batch(desk: &Desk, sandbox: &Sandbox, finance: &Actor) -> Result<()> {
    let customers = sandbox.customers();
    let rows = BATCH.map(|(position, amount)| format!("{},{amount}\n", customers[position].uin));
    let bytes = format!("UIN,Amount\n{}", rows.concat()).into_bytes();
    let source = UploadSource::File { name: "prepayments.csv".to_owned(), bytes, encoding: None };
    let upload = Upload { source, reason: "Weekly prepayments".to_owned() };
    let id = desk.credit.upload_batch(finance, CONNECTION, upload).await?;
    let draft = desk.credit.batch_draft(finance, CONNECTION, &id).await?;
    let mark = draft.map(|draft| draft.preview.mark()).unwrap_or_default();
    desk.credit.confirm_batch(finance, CONNECTION, &id, &mark).await?;
    desk.credit.work_on_batches().await
}
