use access::audit::Action;
use connections::Feature;
use platform_pages::prelude::*;
use resources::{
    ResourceProblem,
    tags::{Tag, label},
};
use wording::explain_problem;
use workflow_pages::changes::{ChangeForm, Origin, name_list, on_lines, selected, submit_change};

#[page(new_tag)]
async fn add(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    visit.desk.connections.connection_for(&visit.actor, &connection, Feature::Tags).await?;
    let fields = view! {
        <TextField name=CreateTag::KEY label=t!("tag-key") hint=t!("tag-key-hint") initial=visit.request.query_text("key") is_first=true />
        <TextField name=CreateTag::VALUE label=t!("tag-value") hint=t!("tag-value-hint") />
    };
    Ok(ChangeForm::new(&visit, Action::CreateTag, urls::tags(&connection))?
        .posting_to(CreateTag::PATH, fields))
}

#[page(delete_tags)]
async fn delete(visit: Visit) -> Result<Page> {
    let (connection, ids): (String, _) = (visit.path("connection")?, selected(&visit));
    let form = ChangeForm::new(&visit, Action::DeleteTags, urls::tags(&connection))?;
    let tags = match visit.desk.resources.chosen_tags(&visit.actor, &connection, &ids).await {
        Ok(tags) => tags,
        Err(error) => return form.stopped_by(error),
    };
    let is_in_use = |tag: &Tag| tag.can_delete == Some(false);
    let list = name_list(tags.iter().map(|tag| {
        (
            label(tag),
            if is_in_use(tag) { explain_problem(ResourceProblem::TagInUse) } else { String::new() },
        )
    }));
    if tags.iter().all(is_in_use) {
        return Ok(form.without_button(list));
    }
    let form = form.intro(t!("tags-delete-intro")).hidden("ids", ids.join("\n")).destructive(true);
    Ok(form.posting_to(DeleteTags::PATH, list))
}

#[action]
async fn create_tag(at: Origin, #[field] key: String, #[field] value: String) -> Submitted {
    let draft = at.draft();
    submit_change(&at, Action::CreateTag, draft, async |Visit { desk, actor, .. }| {
        desk.resources.create_tag(&actor, &at.connection, &key, &value).await
    })
    .await
}

#[action]
async fn delete_tags(at: Origin, ids: String) -> Submitted {
    submit_change(&at, Action::DeleteTags, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.delete_tags(&actor, &at.connection, &on_lines(&ids)).await
    })
    .await
}
