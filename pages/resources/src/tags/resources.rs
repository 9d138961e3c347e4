use access::audit::Action;
use model::Permission;
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, Selection, any_or, options, tick, tick_column},
};
use resources::tags::{
    DEFAULT_PROJECT, NO_VALUE, ResourceKind, Tag, TaggedResource, TypedResourceFilter, label,
};
use strum::IntoEnumIterator;
use wording::{DASH, listed_choices};

use super::list::key_choices;

const TABLE: &str = "resources";
const EVERY_KIND: &str = "all";

/// A kind of resource, and those of it that were found.
type OfKind = (String, Vec<TaggedResource>);

/// The page that lists the resources with this very tag.
pub(super) fn carriers_of(connection: &str, tag: &Tag) -> String {
    let filter = [("kind", EVERY_KIND), ("key", &tag.key), ("value", filter_value(tag))];
    let url = urls::tagged_resources(connection);
    filter.into_iter().fold(url, |url, (name, value)| urls::with(&url, name, value))
}

fn filter_value(tag: &Tag) -> &str {
    if tag.value.is_empty() { NO_VALUE } else { &tag.value }
}

#[page(tagged_resources)]
async fn resources(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let connection: String = visit.path("connection")?;
    let [projects, region_id, key, value] =
        ["projects", "region", "key", "value"].map(|name| request.query_text(name));
    let kind = request.query("kind").unwrap_or_else(|| ResourceKind::Kec.to_string());
    let mut filter = TypedResourceFilter { kind, projects, region_id, key, value };
    let values = values_of(&visit, &connection, &mut filter).await;
    let mut found = find(&visit, &connection, &filter).await;
    let regions =
        listed_choices(desk.resources.quota_regions(actor, &connection).await.unwrap_or_default());
    // A resource names its region in Chinese only.
    for one in found.iter_mut().flatten().flat_map(|(_, of_kind)| of_kind) {
        if let Some((_, name)) = regions.iter().find(|(id, _)| *id == one.region_id) {
            one.region_name.clone_from(name);
        }
    }
    if visit.wants_export(TABLE) {
        let with_kind = |(kind, all): OfKind| all.into_iter().map(move |one| (kind.clone(), one));
        let rows = Vec::from_iter(found?.into_iter().flat_map(with_kind));
        let sheet = Sheet::<(String, TaggedResource)>::of(rows)
            .text(t!("id"), |(_, one)| one.id.clone())
            .text(t!("dimension-region"), |(_, one)| one.region_name.clone())
            .text(t!("section-tags"), |(_, one)| in_words(&one.tags))
            .text(t!("tagged-kind"), |(kind, _)| kind.clone());
        return visit.export(&format!("resources-{connection}-{}", filter.kind), sheet);
    }
    let content = match found {
        Err(error @ Error::Invalid(_)) => {
            Draft::default().field("projects", &filter.projects).failed(&error).make_current();
            None
        }
        found => Some(answer(found, |found| tables(&visit, &connection, &filter, found))?),
    };
    let keys = key_choices(&visit, &connection).await;
    let regions = any_or(regions);
    let mut kinds = options("resource-kind", ResourceKind::iter());
    kinds.push((EVERY_KIND.to_owned(), t!("tagged-every-kind")));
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

/// The vendor lists one kind at a time.
async fn find(
    Visit { desk, actor, .. }: &Visit,
    connection: &str,
    filter: &TypedResourceFilter,
) -> Result<Vec<OfKind>> {
    let kinds = if filter.kind == EVERY_KIND {
        ResourceKind::iter().map(|kind| kind.to_string()).collect()
    } else {
        vec![filter.kind.clone()]
    };
    let mut found = Vec::new();
    for kind in kinds {
        let filter = TypedResourceFilter { kind, ..filter.clone() };
        let of_kind = desk.resources.tagged_resources(actor, connection, &filter).await?;
        found.push((filter.kind, of_kind));
    }
    Ok(found)
}

/// One for each kind, since tags are changed for one kind at a time.
fn tables(
    visit: &Visit,
    connection: &str,
    filter: &TypedResourceFilter,
    mut found: Vec<OfKind>,
) -> AnyView {
    found.retain(|(_, of_kind)| !of_kind.is_empty());
    if found.is_empty() {
        return view! { <Empty title=t!("resources-no-match") detail=t!("tagged-none-detail") /> };
    }
    let one = |(kind, of_kind): OfKind| {
        let heading = (filter.kind == EVERY_KIND)
            .then(|| view! { <header><h2>{named("resource-kind", &kind)}</h2></header> });
        view! { {heading} {table(visit, connection, &kind, of_kind)} }
    };
    found.into_iter().map(one).collect_view().into_any()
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
    let Ok(tags) = visit.desk.resources.tag_values(&visit.actor, connection, &filter.key).await
    else {
        return Some(any_or([]));
    };
    if tags.iter().all(|tag| filter_value(tag) != filter.value) {
        filter.value.clear();
    }
    Some(any_or(tags.iter().map(|tag| {
        let words = if tag.value.is_empty() { t!("tagged-no-value") } else { tag.value.clone() };
        (filter_value(tag).to_owned(), words)
    })))
}

pub fn in_words(tags: &[Tag]) -> String {
    Vec::from_iter(tags.iter().map(label)).join(&t!("list-separator"))
}

pub fn badges(tags: &[Tag], tone: Tone) -> AnyView {
    if tags.is_empty() {
        return DASH.into_any();
    }
    let badges = tags.iter().map(|tag| view! { <Badge tone label=label(tag) /> });
    view! { <div class="badges">{badges.collect_view()}</div> }
}

fn table(visit: &Visit, connection: &str, kind: &str, found: Vec<TaggedResource>) -> AnyView {
    let can_change = visit.actor.can(Permission::ManageProjects);
    let act =
        can_change.then(|| (named("action", Action::ChangeTags), urls::change_tags(connection)));
    let hidden =
        vec![("kind", kind.to_owned()), ("back", urls::with(&visit.request.url, "all", ""))];
    let mut columns = Vec::from_iter(can_change.then(tick_column));
    columns.extend([
        Column::text(t!("resource")),
        Column::text(t!("dimension-region")).wide_only(),
        Column::text(t!("section-tags")),
    ]);
    let label = kind
        .parse::<ResourceKind>()
        .map_or_else(|_| kind.to_owned(), |kind| named("resource-kind", kind));
    let rows = visit.page_of(found).map(|one| {
        view! {
            <tr>
                {can_change.then(|| tick(&one.id, &one.id))}
                <th scope="row">{one.id.clone()}</th>
                <td class="wide-only">{one.region_name.clone()}</td>
                <td>{badges(&one.tags, Tone::Neutral)}</td>
            </tr>
        }
    });
    view! {
        <Selection act hidden>
            <PagedTable label columns rows export=TABLE>""</PagedTable>
        </Selection>
    }
}
