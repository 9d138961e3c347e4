use access::audit::Action;
use model::{Permission, vendor_time::ZONE_NAME};
use platform_pages::{
    live::answer,
    prelude::*,
    ui::{Filters, Selection, any_or, tick, tick_column},
};
use resources::tags::{Tag, label};
use wording::{minute_or_dash, or_dash};

use super::resources::carriers_of;

const TABLE: &str = "tags";

#[page(tags)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, key): (String, _) = (visit.path("connection")?, request.query_text("key"));
    let found = desk.resources.tags(actor, &connection, &key).await;
    if visit.wants_export(TABLE) {
        let sheet = Sheet::<Tag>::of(found?)
            .text(t!("tag-key"), |tag| tag.key.clone())
            .text(t!("tag-value"), |tag| tag.value.clone())
            .text(t!("status"), |tag| standing(tag).join(&t!("list-separator")))
            .time(t!("created"), |tag| tag.created_at);
        return visit.export(&format!("tags-{connection}"), sheet);
    }
    let can_change = actor.can(Permission::ManageProjects);
    let content = answer(found, |found| table(&visit, &connection, found, can_change))?;
    let keys = key_choices(&visit, &connection).await;
    let add = can_change.then(|| {
        view! {
            <a class="button primary" href=urls::with(&urls::new_tag(&connection), "key", &key) data-dialog>
                <Icon glyph=Glyph::Plus /> {named("action", Action::CreateTag)}
            </a>
        }
    });
    let body = view! {
        <PageHeader title=t!("section-tags")>{add}</PageHeader>
        <Filters><Select name="key" label=t!("tag-key") choices=keys initial=key /></Filters>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-tags"), body))
}

/// A list is of use without its filters, so a failure here leaves only "any".
pub async fn key_choices(visit: &Visit, connection: &str) -> Vec<(String, String)> {
    let keys = visit.desk.resources.tag_keys(&visit.actor, connection).await.unwrap_or_default();
    any_or(keys.into_iter().map(|key| (key.clone(), key)))
}

fn standing(tag: &Tag) -> Vec<String> {
    let usage =
        tag.can_delete.map(|is_free| if is_free { t!("tag-unused") } else { t!("tag-in-use") });
    usage.into_iter().chain(tag.is_for_bills.then(|| t!("tag-for-bills"))).collect()
}

fn table(visit: &Visit, connection: &str, found: Vec<Tag>, can_change: bool) -> AnyView {
    let act =
        (can_change && !found.is_empty()).then(|| (t!("delete"), urls::delete_tags(connection)));
    let mut columns = Vec::from_iter(can_change.then(tick_column));
    columns.extend([t!("tag-key"), t!("tag-value"), t!("status")].map(Column::text));
    columns.push(Column::text(t!("created-at", zone = ZONE_NAME)).wide_only());
    let rows = visit.page_of(found).map(|tag| {
        let carriers = carriers_of(connection, &tag);
        let badges = standing(&tag).into_iter().map(|label| view! { <Badge tone=Tone::Neutral label /> });
        view! {
            <tr>
                {can_change.then(|| tick(&tag.id, &label(&tag)))}
                <th scope="row">{tag.key.clone()}</th>
                <td><a href=carriers>{or_dash(tag.value.clone())}</a></td>
                <td><div class="badges">{badges.collect_view()}</div></td>
                <td class="wide-only"><span class="time">{minute_or_dash(tag.created_at)}</span></td>
            </tr>
        }
    });
    view! {
        <Selection act>
            <PagedTable label=t!("section-tags") columns rows export=TABLE><Empty title=t!("tags-none") /></PagedTable>
        </Selection>
    }
}
