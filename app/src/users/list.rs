use desk::{Result, access::User};
use leptos::prelude::*;
use model::vendor_time::ZONE_NAME;

use super::export;
use crate::{
    text::{minute, named, t},
    ui::{Badge, Column, Export, Glyph, Icon, PageHeader, Table},
    urls,
    web::{Page, Tone, Visit},
};

pub async fn list(visit: Visit) -> Result<Page> {
    let users = visit.desk.users(&visit.actor).await?;
    if visit.wants_export("users") {
        return visit.export("users", export::sheet(users));
    }
    let columns = vec![
        Column::text(t!("username")),
        Column::text(t!("role")),
        Column::text(t!("status")),
        Column::text(t!("users-signed-in", zone = ZONE_NAME)).wide_only(),
        Column::number(t!("actions")),
    ];
    let body = view! {
        <PageHeader title=t!("section-users")>
            <a class="button primary" href=urls::NEW_USER data-dialog>
                <Icon glyph=Glyph::Plus /> {t!("users-add")}
            </a>
        </PageHeader>
        <div class="panel">
            <Table label=t!("section-users") columns>{users.into_iter().map(row).collect_view()}</Table>
            <Export table="users" />
        </div>
    };
    Ok(Page::new(t!("section-users"), body))
}

pub fn status_of(user: &User) -> (Tone, String) {
    if user.is_disabled {
        (Tone::Neutral, t!("users-disabled"))
    } else {
        (Tone::Good, t!("users-active"))
    }
}

fn row(user: User) -> impl IntoView {
    let (tone, label) = status_of(&user);
    let (edit_url, edit_label) = (urls::edit_user(&user.name), t!("edit-named", name = &user.name));
    view! {
        <tr>
            <th scope="row">{user.name}</th>
            <td>{named("role", user.role)}</td>
            <td><Badge tone label /></td>
            <td class="wide-only time">{user.signed_in_at.map_or_else(|| t!("never"), minute)}</td>
            <td class="number"><a href=edit_url aria-label=edit_label data-dialog>{t!("edit")}</a></td>
        </tr>
    }
}
