//! The first step, and the choice between it and the review, which shares its address.

use credit::allocations::{CreditChange, Direction};
use customers::Account;
use customers_pages::overdue_notice;
use model::{Permission, Tier, Uin};
use platform::random_token;
use platform_pages::prelude::*;
use wording::usd_or_dash;

use super::review::Review;

/// The fields that travel through both steps.
#[derive(Debug, Clone, serde::Deserialize, platform::form::Form)]
pub struct CreditForm {
    #[form(hidden)]
    pub connection: String,
    #[serde(default)]
    #[form(hidden)]
    pub tier: Tier,
    #[form(hidden)]
    pub uin: Uin,
    #[form(hidden)]
    pub is_reclaim: bool,
    /// Made when the form is first shown, so that sending it twice moves credit once.
    #[form(hidden)]
    pub key: String,
    pub amount: String,
    pub reason: String,
}

impl CreditForm {
    fn direction(&self) -> Direction {
        if self.is_reclaim { Direction::Reclaim } else { Direction::Add }
    }

    pub fn change(&self) -> CreditChange {
        CreditChange {
            tier: self.tier,
            uin: self.uin.to_string(),
            direction: self.direction(),
            amount: self.amount.clone(),
            reason: self.reason.clone(),
        }
    }

    /// Keeps the key, since an attempt that seemed to fail may have been recorded.
    pub fn draft(&self) -> Draft {
        self.draft_for_a_new_attempt().hidden(Self::KEY, &self.key)
    }

    pub fn draft_under_review(&self) -> Draft {
        self.draft().under_review()
    }

    pub fn draft_for_a_new_attempt(&self) -> Draft {
        Draft::posted(urls::move_credit(&self.connection, self.tier, self.uin, self.direction()))
    }

    pub fn account_url(&self) -> String {
        urls::account(&self.connection, self.tier, self.uin)
    }

    pub fn hidden_fields(&self) -> Vec<(&'static str, String)> {
        vec![
            (Self::CONNECTION, self.connection.clone()),
            (Self::TIER, self.tier.to_string()),
            (Self::UIN, self.uin.to_string()),
            (Self::IS_RECLAIM, self.is_reclaim.to_string()),
            (Self::KEY, self.key.clone()),
        ]
    }
}

#[page(allocate)]
async fn allocate_page(visit: Visit) -> Result<Page> {
    current_step(visit, Tier::Customer, false).await
}

#[page(reclaim)]
async fn reclaim_page(visit: Visit) -> Result<Page> {
    current_step(visit, Tier::Customer, true).await
}

#[page(allocate_pool)]
async fn allocate_pool_page(visit: Visit) -> Result<Page> {
    current_step(visit, Tier::SubReseller, false).await
}

#[page(reclaim_pool)]
async fn reclaim_pool_page(visit: Visit) -> Result<Page> {
    current_step(visit, Tier::SubReseller, true).await
}

async fn current_step(visit: Visit, tier: Tier, is_reclaim: bool) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let draft = Draft::current();
    let form = CreditForm {
        connection: visit.path("connection")?,
        tier,
        uin: visit.path("uin")?,
        is_reclaim,
        key: draft.value(CreditForm::KEY).unwrap_or_else(random_token),
        amount: draft.value(CreditForm::AMOUNT).unwrap_or_default(),
        reason: draft.value(CreditForm::REASON).unwrap_or_default(),
    };
    let overdue = overdue_notice(&visit, &form.connection, form.uin).await?;
    if draft.is_under_review() {
        match desk.credit.preview_allocation(actor, &form.connection, &form.change()).await {
            Ok(preview) => {
                return Ok(Page::new(
                    t!("review-title"),
                    view! { <Review form preview overdue /> },
                ));
            }
            Err(error @ (Error::Invalid(_) | Error::Refused(_))) => {
                provide_context(draft.failed(&error));
            }
            Err(error) => return Err(error),
        }
    }
    let account = desk.customers.account(actor, &form.connection, tier, form.uin).await?;
    Ok(first_step(&form, &account, overdue))
}

fn first_step(form: &CreditForm, account: &Account, overdue: Option<Notice>) -> Page {
    let title = if form.is_reclaim { t!("credit-reclaim") } else { t!("credit-allocate") };
    let intro = t!(
        "credit-form-intro",
        name = &account.name,
        available = usd_or_dash(account.credit.map(|credit| credit.available)),
        total = usd_or_dash(account.credit.map(|credit| credit.total)),
    );
    let (hidden, cancel_url) = (form.hidden_fields(), form.account_url());
    let hint =
        if form.tier == Tier::Customer { t!("credit-reason-hint") } else { t!("pool-reason-hint") };
    let body = view! {
        <FormCard title=title.clone() intro>
            <Notices notices=Vec::from_iter(overdue) />
            <Form action=ReviewCredit::PATH hidden>
                <TextField name=CreditForm::AMOUNT label=t!("credit-amount") inputmode="decimal" is_first=true />
                <TextField name=CreditForm::REASON label=t!("reason") hint />
                <FormActions cancel_url>
                    <button class="button primary">{t!("credit-review")}</button>
                </FormActions>
            </Form>
        </FormCard>
    };
    Page::new(title, body)
}

#[action]
pub async fn review_credit(#[form] form: CreditForm, #[optional] go_back: bool) -> Submitted {
    let next = if go_back { form.draft() } else { form.draft_under_review() };
    submit(form.draft(), async |visit| {
        visit.actor.require(Permission::MoveCredit).map(|()| Next::Form(next))
    })
    .await
}
