use access::audit::Action;
use platform_pages::prelude::*;
use resources::quotas::{QuotaId, marked_quota};
use wording::as_typed;
use workflow_pages::changes::{ChangeForm, Origin, name_list, on_lines, selected, submit_change};

use super::describe::{facts, used_of_limit};
use crate::places::{Scope, Tab};

#[page(change_project_quota)]
async fn change(visit: Visit) -> Result<Page> {
    let (scope, key) = (Scope::of(&visit)?, visit.request.query_text("key"));
    let id = QuotaId::OfProject { project: scope.id().to_owned(), key: key.clone() };
    let quota = visit.desk.resources.quota(&visit.actor, &scope.connection, &id).await?;
    let fields = view! {
        {facts(&quota)}
        <TextField name=SetQuota::LIMIT label=t!("quota-new-limit") initial=as_typed(quota.limit) inputmode="numeric" is_first=true />
    };
    let form = ChangeForm::new(&visit, Action::SetQuota, scope.url(urls::project_quotas))?;
    let form =
        form.hidden("project", scope.id()).hidden("key", key).replacing(&marked_quota(&quota));
    Ok(form.posting_to(SetQuota::PATH, fields))
}

#[page(delete_quotas)]
async fn delete(visit: Visit) -> Result<Page> {
    let (scope, keys) = (Scope::of(&visit)?, selected(&visit));
    let form = scope.form(&visit, Action::DeleteQuotas, Tab::Quotas).await?;
    let quotas = match visit
        .desk
        .resources
        .chosen_quotas(&visit.actor, &scope.connection, scope.id(), &keys)
        .await
    {
        Ok(quotas) => quotas.into_iter().map(|one| (one.name.clone(), used_of_limit(&one))),
        Err(error) => return form.stopped_by(error),
    };
    let form =
        form.intro(t!("quotas-delete-intro")).hidden("ids", keys.join("\n")).destructive(true);
    Ok(form.posting_to(DeleteQuotas::PATH, name_list(quotas)))
}

#[action]
async fn set_quota(at: Origin, project: String, key: String, #[field] limit: String) -> Submitted {
    submit_change(&at, Action::SetQuota, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.set_quota(&actor, &at.connection, &project, &key, &limit).await
    })
    .await
}

#[action]
async fn delete_quotas(at: Origin, project: String, ids: String) -> Submitted {
    submit_change(&at, Action::DeleteQuotas, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.delete_quotas(&actor, &at.connection, &project, &on_lines(&ids)).await
    })
    .await
}
