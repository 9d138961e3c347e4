use desk::{
    Error, Result,
    audit::Action,
    tags::{DEFAULT_PROJECT, ResourceKind, Tag, TaggedResource, TypedResourceFilter, label},
};
use leptos::prelude::*;
use model::Permission;
use strum::IntoEnumIterator;

use super::list::key_choices;
use crate::{
    live::answer,
    text::{DASH, listed_choices, named, t},
    ui::{
        Badge, Column, Empty, Filters, PageHeader, PagedTable, Select, Selection, TextField,
        any_or, options, tick, tick_column,
    },
    urls,
    web::{Draft, Page, Sheet, Tone, Visit},
};

const TABLE: &str = "resources";

pub async fn resources(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let [projects, region_id, key, value] =
        ["projects", "region", "key", "value"].map(|name| request.query_text(name));
    let kind = request.query("kind").unwrap_or_else(|| ResourceKind::Kec.to_string());
    let mut filter = TypedResourceFilter { kind, projects, region_id, key, value };
    let values = values_of(&visit, &connection, &mut filter).await;
    let mut found = desk.tagged_resources(actor, &connection, &filter).await;
    let regions = listed_choices(desk.quota_regions(actor, &connection).await.unwrap_or_default());
    // A resource names its region in Chinese only.
    for one in found.iter_mut().flatten() {
        if let Some((_, name)) = regions.iter().find(|(id, _)| *id == one.region_id) {
            one.region_name.clone_from(name);
        }
    }
    if visit.wants_export(TABLE) {
        let sheet = Sheet::<TaggedResource>::of(found?)
            .text(t!("id"), |one| one.id.clone())
            .text(t!("dimension-region"), |one| one.region_name.clone())
            .text(t!("section-tags"), |one| in_words(&one.tags));
        return visit.export(&format!("resources-{connection}-{}", filter.kind), sheet);
    }
    let content = match found {
        Err(error @ Error::Invalid(_)) => {
            Draft::default().field("projects", &filter.projects).failed(&error).make_current();
            None
        }
        found => Some(answer(found, |found| table(&visit, &connection, &filter.kind, found))?),
    };
    let keys = key_choices(&visit, &connection).await;
    let regions = any_or(regions);
    let kinds = options("resource-kind", ResourceKind::iter());
    let TypedResourceFilter { kind, projects, region_id, key, value } = filter;
    let body = view! {
        <PageHeader title=t!("section-tagged-resources") subtitle=t!("tagged-note").into_any() />
        <Filters>
            <Select name="kind" label=t!("tagged-kind") choices=kinds initial=kind />
            <TextField name="projects" label=t!("tagged-projects") initial=projects placeholder=Some(DEFAULT_PROJECT.to_owned()) />
            <Select name="region" label=t!("dimension-region") choices=regions initial=region_id />
            <Select name="key" label=t!("tag-key") choices=keys initial=key />
            {values.map(|choices| view! { <Select name="value" label=t!("tag-value") choices initial=value /> })}
        </Filters>
        {content.map(|content| view! { <div class="panel">{content}</div> })}
    };
    Ok(Page::new(t!("section-tagged-resources"), body))
}

/// The chosen key's. A value that is left over from another key is taken out of the filter.
async fn values_of(
    visit: &Visit,
    connection: &str,
    filter: &mut TypedResourceFilter,
) -> Option<Vec<(String, String)>> {
    if filter.key.is_empty() {
        return None;
    }
    let Ok(tags) = visit.desk.tag_values(&visit.actor, connection, &filter.key).await else {
        return Some(any_or([]));
    };
    if tags.iter().all(|tag| tag.value != filter.value) {
        filter.value.clear();
    }
    Some(any_or(
        tags.into_iter()
            .filter(|tag| !tag.value.is_empty())
            .map(|tag| (tag.value.clone(), tag.value)),
    ))
}

pub fn in_words(tags: &[Tag]) -> String {
    Vec::from_iter(tags.iter().map(label)).join(&t!("list-separator"))
}

pub fn badges(tags: &[Tag], tone: Tone) -> AnyView {
    if tags.is_empty() {
        return DASH.into_any();
    }
    let badges = tags.iter().map(|tag| view! { <Badge tone label=label(tag) /> });
    view! { <div class="badges">{badges.collect_view()}</div> }.into_any()
}

fn table(visit: &Visit, connection: &str, kind: &str, found: Vec<TaggedResource>) -> AnyView {
    let can_change = visit.actor.can(Permission::ManageProjects);
    let act = (can_change && !found.is_empty())
        .then(|| (named("action", Action::ChangeTags), urls::change_tags(connection)));
    let hidden =
        vec![("kind", kind.to_owned()), ("back", urls::with(&visit.request.url, "all", ""))];
    let mut columns = Vec::from_iter(can_change.then(tick_column));
    columns.extend([
        Column::text(t!("resource")),
        Column::text(t!("dimension-region")).wide_only(),
        Column::text(t!("section-tags")),
    ]);
    let rows = visit.page_of(found).map(|one| {
        view! {
            <tr>
                {can_change.then(|| tick(&one.id, &one.id))}
                <th scope="row">{one.id.clone()}</th>
                <td class="wide-only">{one.region_name.clone()}</td>
                <td>{badges(&one.tags, Tone::Neutral)}</td>
            </tr>
        }
        .into_any()
    });
    view! {
        <Selection act hidden>
            <PagedTable label=t!("section-tagged-resources") columns rows export=TABLE>
                <Empty title=t!("resources-no-match") detail=t!("tagged-none-detail") />
            </PagedTable>
        </Selection>
    }
    .into_any()
}
