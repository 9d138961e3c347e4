//! Steps that the tests of approvals, batches, top-ups and alerts share.

use access::Actor;
use connections::runs::Part;
use credit::{
    allocations::{Allocation, HistoryItem},
    batches::{Batch, Upload},
    top_ups::{Rule, TypedRule},
};
use desk::alerts::News;
use model::{Page, Paging, Role, Tier};
use platform::UploadSource;
use workflow::approvals::TypedPolicy;

use super::{CONNECTION, World, credit};

pub struct Team {
    pub clerk: Actor,
    pub approver: Actor,
}

pub fn pasted(cells: &str) -> Upload {
    Upload { source: UploadSource::Pasted(cells.to_owned()), reason: "Prepayment".to_owned() }
}

impl World {
    pub fn policy(threshold: &str, daily_limit: &str) -> TypedPolicy {
        TypedPolicy {
            threshold: threshold.into(),
            daily_limit: daily_limit.into(),
            covers_emptying: false,
            expiry_hours: "72".into(),
        }
    }

    pub async fn set_policy(&self, policy: TypedPolicy) {
        self.desk.workflow.set_approval_policy(&self.operator, &policy).await.unwrap();
    }

    pub async fn team(&self, threshold: &str, daily_limit: &str) -> Team {
        self.set_policy(Self::policy(threshold, daily_limit)).await;
        Team { clerk: self.actor(Role::Finance).await, approver: self.actor(Role::Approver).await }
    }

    /// An allocation to the first customer, under a new key.
    pub async fn ask(&self, actor: &Actor, amount: &str) -> Allocation {
        self.desk
            .credit
            .allocate(actor, CONNECTION, &platform::random_token(), &self.change(amount))
            .await
            .unwrap()
    }

    /// At the vendor only, as spending would.
    pub fn set_vendor_credit(&self, total: &str, available: &str) {
        self.sandbox.edit_customer(self.uin, |customer| customer.credit = credit(total, available));
    }

    /// At the vendor and in the mirror.
    pub async fn set_credit(&self, total: &str, available: &str) {
        self.set_vendor_credit(total, available);
        self.sync(Part::Credit).await.unwrap();
    }

    pub async fn set_top_up_rule(&self, rule: &TypedRule) -> Rule {
        self.desk.credit.set_top_up_rule(&self.operator, CONNECTION, self.uin, rule).await.unwrap()
    }

    /// The first customer's changes of credit, newest first.
    pub async fn history(&self, paging: Paging) -> Page<HistoryItem> {
        let credit = &self.desk.credit;
        credit
            .credit_history(&self.operator, CONNECTION, Tier::Customer, self.uin, paging)
            .await
            .unwrap()
    }

    /// A table that gives these amounts to the first customers.
    pub fn table(&self, amounts: &[&str]) -> Upload {
        let rows = self.sandbox.customers().into_iter().zip(amounts);
        let rows: Vec<String> =
            rows.map(|(customer, amount)| format!("{}\t{amount}\n", customer.uin)).collect();
        pasted(&format!("UIN\tAmount\n{}", rows.concat()))
    }

    /// Returns the draft's id and its preview's mark.
    pub async fn upload(&self, actor: &Actor, amounts: &[&str]) -> (String, String) {
        let id =
            self.desk.credit.upload_batch(actor, CONNECTION, self.table(amounts)).await.unwrap();
        let draft = self.desk.credit.batch_draft(actor, CONNECTION, &id).await.unwrap().unwrap();
        (id, draft.preview.mark())
    }

    pub async fn confirmed_batch(&self, actor: &Actor, amounts: &[&str]) -> Batch {
        let (id, mark) = self.upload(actor, amounts).await;
        self.desk.credit.confirm_batch(actor, CONNECTION, &id, &mark).await.unwrap()
    }

    /// What the open alerts say after a round of watching, oldest first.
    pub async fn news(&self) -> Vec<News> {
        self.desk.watch_for_alerts().await.unwrap();
        let open = self.desk.open_alerts(&self.operator, Paging::default()).await.unwrap();
        open.items.into_iter().rev().map(|alert| alert.news).collect()
    }
}
