//! One application, to approve or to reject.

use customers::Verification;
use model::{Permission, Tier, Uin};
use platform_pages::{
    prelude::*,
    ui::{TextArea, fact_unless_blank},
};
use wording::zoned_minute;

use super::applicants::status_of;

#[page(applicant)]
async fn applicant(visit: Visit) -> Result<Page> {
    let (connection, tier, uin): (String, Tier, Uin) =
        (visit.path("connection")?, visit.path("tier")?, visit.path("uin")?);
    let applicant = visit.desk.credit.applicant(&visit.actor, &connection, tier, uin).await?;
    let verification = Verification::of(None, None, applicant.review_code);
    let facts = [
        (t!("name"), format!("{} · {uin}", applicant.name)),
        (t!("profile-email"), applicant.email.clone()),
        (t!("profile-phone"), applicant.phone.clone()),
        (t!("applicant-applied"), applicant.applied_at.map(zoned_minute).unwrap_or_default()),
        (t!("status"), status_of(&applicant)),
        (
            t!("profile-verification"),
            verification.map(|how| named("verification", how)).unwrap_or_default(),
        ),
        // Not a link: a stranger wrote it.
        (t!("applicant-papers"), applicant.material_url.clone()),
    ];
    let facts = facts.map(fact_unless_blank);
    let cancel_url = urls::onboarding(&connection);
    let decision = if visit.actor.can(Permission::EditCustomers) {
        let hidden =
            vec![("connection", connection), ("tier", tier.to_string()), ("uin", uin.to_string())];
        let approve = t!("applicant-approve", name = applicant.name);
        view! {
            <Form action=DecideOnApplicant::PATH hidden>
                <TextArea name=DecideOnApplicant::REASON label=t!("applicant-reason") hint=t!("applicant-reason-hint") rows=2 />
                <FormActions cancel_url>
                    <button class="button" name=DecideOnApplicant::IS_APPROVED value="false">{t!("approval-reject")}</button>
                    <button class="button primary" name=DecideOnApplicant::IS_APPROVED value="true">{approve}</button>
                </FormActions>
            </Form>
        }
    } else {
        view! { <div class="form-actions"><a class="button quiet" href=cancel_url data-cancel>{t!("close")}</a></div> }
    };
    let title = named("applicant-title", tier);
    let body = view! { <FormCard title=title.clone()><dl class="facts review">{facts}</dl> {decision}</FormCard> };
    Ok(Page::new(title, body))
}

#[action]
async fn decide_on_applicant(
    connection: String,
    tier: Tier,
    uin: Uin,
    is_approved: bool,
    #[field] reason: String,
) -> Submitted {
    let draft = Draft::posted(urls::applicant(&connection, tier, uin));
    submit(draft, async |Visit { desk, actor, .. }| {
        let (rejection, queue) =
            ((!is_approved).then_some(&*reason), urls::onboarding(&connection));
        let name = match desk
            .credit
            .decide_on_applicant(&actor, &connection, tier, uin, rejection)
            .await
        {
            // The application may be gone, and with it the form that would show this.
            Err(error) if error.may_have_run() => {
                return Ok(Next::Page(queue, Some(wording::Notice::failed(&error))));
            }
            decided => decided?.name,
        };
        if !is_approved {
            return Ok(Next::done(queue, t!("applicant-rejected", name = name)));
        }
        let is_listed = desk.customers.account(&actor, &connection, tier, uin).await.is_ok();
        let url = if is_listed { urls::account(&connection, tier, uin) } else { queue };
        Ok(Next::done(url, t!("applicant-approved", name = name)))
    })
    .await
}
