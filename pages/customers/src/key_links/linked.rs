//! How a customer and the connections to their own accounts lead to each other.

use customers::KeyLink;
use model::{Permission, Uin};
use platform_pages::{prelude::*, ui::sections_of};
use urls::Section;

use crate::SuspendedMark;

pub fn mismatch(link: &KeyLink) -> Option<Notice> {
    let owner = link.key_uin.filter(|_| link.is_someone_elses())?;
    let title = t!("key-link-mismatch", uin = owner.to_string(), name = &link.customer_name);
    Some(Notice::new(Tone::Warning, title).detail(t!("key-link-mismatch-advice")))
}

/// For a connection's overview.
pub fn customer_panel(visit: &Visit, connection: &str, link: Option<KeyLink>) -> AnyView {
    let more = visit.actor.can(Permission::ManageConnections).then(|| Link {
        label: if link.is_some() { t!("edit") } else { t!("key-link") },
        url: urls::link_connection(connection),
    });
    let whose = match link {
        Some(link) => view! {
            <dl class="facts">
                <Fact label=t!("name")>
                    <a href=urls::customer(&link.partner, link.uin)>{link.customer_name}</a> <SuspendedMark uin=link.uin />
                    <small>{t!("uin-numbered", uin = link.uin.to_string())}</small>
                </Fact>
            </dl>
        },
        None => view! { <p class="summary muted">{t!("key-link-none")}</p> },
    };
    view! { <Panel title=t!("customer") more>{whose}</Panel> }
}

/// For a customer's page.
pub async fn own_keys(visit: &Visit, connection: &str, uin: Uin) -> Result<Option<AnyView>> {
    let links = visit.desk.customers.keys_of_customer(&visit.actor, connection, uin).await?;
    let rows = links.iter().map(|link| {
        let sections = sections_of(link.kind).filter(|(section, ..)| *section != Section::Overview);
        let sections = sections.map(|(section, _, url_of)| {
            view! { <a href=url_of(&link.connection)>{named("section", section)}</a> }
        });
        view! {
            <div class="offer">
                <p>
                    <a href=urls::overview(&link.connection)><strong>{link.connection.clone()}</strong></a>
                    <small>{named("kind", link.kind)}</small>
                    <span class="link-row">{sections.collect_view()}</span>
                </p>
                <Notices notices=Vec::from_iter(mismatch(link)) />
            </div>
        }
    });
    let rows = rows.collect_view();
    Ok((!links.is_empty()).then(|| view! { <Panel title=t!("key-own")>{rows}</Panel> }))
}
