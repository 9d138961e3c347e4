use access::{User, WayIn};
use model::vendor_time::ZONE_NAME;
use platform_pages::prelude::*;
use wording::minute;

use super::export;

#[page(USERS)]
async fn list(visit: Visit) -> Result<Page> {
    let users = visit.desk.access.users(&visit.actor).await?;
    if visit.wants_export("users") {
        return visit.export("users", export::sheet(users));
    }
    let columns = vec![
        Column::text(t!("username")),
        Column::text(t!("role")),
        Column::text(t!("status")),
        Column::text(t!("way-in")).wide_only(),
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
    } else if user.way_in == WayIn::Link {
        (Tone::Warning, t!("users-waiting"))
    } else {
        (Tone::Good, t!("users-active"))
    }
}

pub fn way_in(user: &User) -> String {
    match user.way_in {
        WayIn::Provider if user.has_second_factor => t!("way-in-sso-and-app"),
        WayIn::Provider => t!("sso"),
        _ if user.has_second_factor => t!("way-in-two-steps"),
        _ => t!("way-in-password"),
    }
}

fn row(user: User) -> impl IntoView {
    let (tone, label) = status_of(&user);
    let (edit_url, edit_label) = (urls::edit_user(&user.name), t!("edit-named", name = &user.name));
    view! {
        <tr>
            <th scope="row"><a href=urls::user(&user.name)>{user.name.clone()}</a></th>
            <td>{named("role", user.role)} {user.is_limited.then(|| view! { <small>{t!("reach-some")}</small> })}</td>
            <td><Badge tone label /></td>
            <td class="wide-only">{way_in(&user)}</td>
            <td class="wide-only time">{user.signed_in_at.map_or_else(|| t!("never"), minute)}</td>
            <td class="number"><a href=edit_url aria-label=edit_label data-dialog>{t!("edit")}</a></td>
        </tr>
    }
}
