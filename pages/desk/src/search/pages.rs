use connections::{Connection, Feature};
use model::{Permission, Tier};
use platform::text::has_every_word;
use platform_pages::{
    prelude::*,
    ui::{business_sections, desk_sections, inboxes, sections_of},
};
use wording::Language;

/// The pages and forms that the visitor can open, by their names here or in English.
pub async fn matching(visit: &Visit, search: &str) -> Result<Vec<Link>> {
    let connections = visit.desk.connections.connections(&visit.actor).await?;
    let name = visit.current_connection(&connections).await?;
    let current = connections.iter().find(|one| Some(&one.name) == name.as_ref());
    let english = Language::English.speaking(|| all(visit, &connections, current));
    let pages = all(visit, &connections, current).into_iter().zip(english);
    let is_found = |(page, english): &(Link, Link)| {
        has_every_word(search, &format!("{} {}", page.label, english.label))
    };
    Ok(pages.filter(is_found).map(|(page, _)| page).collect())
}

fn all(visit: &Visit, connections: &[Connection], current: Option<&Connection>) -> Vec<Link> {
    let link = |section, url| Link { label: named("section", section), url };
    let within = current
        .into_iter()
        .flat_map(|on| sections_of(on.kind).map(|(to, _, url_of)| link(to, url_of(&on.name))));
    let shared = inboxes(connections)
        .chain(business_sections(connections))
        .chain(desk_sections(&visit.actor))
        .map(|(to, _, url)| link(to, url.to_owned()));
    let mut tasks = vec![
        (Permission::Read, t!("my-account"), urls::MY_ACCOUNT.to_owned()),
        (Permission::Read, t!("password-change"), urls::MY_PASSWORD.to_owned()),
        (Permission::Bill, t!("one-off-new"), urls::NEW_INVOICE.to_owned()),
        (Permission::ManageUsers, t!("users-add"), urls::NEW_USER.to_owned()),
        (Permission::ManageConnections, t!("connections-add"), urls::NEW_CONNECTION.to_owned()),
        (Permission::ManageSettings, t!("policy"), urls::POLICY.to_owned()),
    ];
    if let Some(Connection { name, .. }) = current.filter(|on| on.kind.supports(Feature::Reselling))
    {
        tasks.extend([
            (Permission::EditCustomers, t!("new-customer"), urls::new_customer(name)),
            (
                Permission::EditCustomers,
                named("invite", Tier::Customer),
                urls::invite(name, Tier::Customer),
            ),
            (Permission::Read, named("applicants", Tier::Customer), urls::onboarding(name)),
            (Permission::Read, t!("invitations"), urls::onboarding(name)),
        ]);
    }
    let tasks = tasks.into_iter().filter(|(needed, ..)| visit.actor.can(*needed));
    within.chain(shared).chain(tasks.map(|(_, label, url)| Link { label, url })).collect()
}
