//! One form applies for more at either vendor.

use access::audit::Action;
use platform_pages::prelude::*;
use resources::{
    ResourceProblem,
    quotas::{QuotaId, TypedApplication, can_apply_for},
};
use wording::explain_problem;
use workflow_pages::changes::{ChangeForm, Origin, submit_change};

use super::describe::{facts, figure};

#[page(apply_in_project, apply_in_product)]
async fn apply(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let [project, product] =
        ["project", "product"].map(|name| visit.path::<String>(name).unwrap_or_default());
    let [key, region] = ["key", "region"].map(|name| request.query_text(name));
    let id = quota_id(project.clone(), product.clone(), key.clone(), region.clone());
    let quota = desk.resources.quota(actor, &connection, &id).await?;
    let back = urls::quotas(&connection, &project, &product);
    let form = ChangeForm::new(&visit, Action::ApplyForQuota, back)?;
    if !can_apply_for(&quota) {
        return Ok(form
            .intro(explain_problem(ResourceProblem::NotAdjustable))
            .without_button(facts(&quota)));
    }
    let wanted = (!quota.is_entitlement).then(|| {
        let hint = match quota.highest {
            Some(_) => t!("quota-wanted-up-to", limit = figure(quota.highest, false)),
            None => t!("quota-wanted-hint"),
        };
        view! { <TextField name=TypedApplication::WANTED label=t!("quota-wanted") hint inputmode="numeric" is_first=true /> }
    });
    let fields = view! { {facts(&quota)} {wanted} <TextField name=TypedApplication::REASON label=t!("reason") hint=t!("quota-reason-hint") /> };
    let form = form
        .hidden("project", project)
        .hidden("product", product)
        .hidden("key", key)
        .hidden("region", region);
    Ok(form.intro(t!("quota-apply-intro")).posting_to(ApplyForQuota::PATH, fields))
}

fn quota_id(project: String, product_code: String, key: String, region_id: String) -> QuotaId {
    if project.is_empty() {
        QuotaId::OfProduct { product_code, key, region_id }
    } else {
        QuotaId::OfProject { project, key }
    }
}

#[action]
async fn apply_for_quota(
    at: Origin,
    project: String,
    product: String,
    key: String,
    region: String,
    #[form] typed: TypedApplication,
) -> Submitted {
    // Where it will be listed, also if its answer is lost.
    let back = if project.is_empty() {
        urls::applications(&at.connection)
    } else {
        urls::project_applications(&at.connection, &project)
    };
    let (at, id) = (Origin { back, ..at }, quota_id(project, product, key, region));
    let draft = at.draft();
    submit_change(&at, Action::ApplyForQuota, draft, async |Visit { desk, actor, .. }| {
        desk.resources.apply_for_quota(&actor, &at.connection, &id, &typed).await
    })
    .await
}
