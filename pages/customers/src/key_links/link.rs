//! Links a connection to the customer whose account it is.

use connections::{Connection, Feature};
use customers::KeyLink;
use model::{Permission, Problem};
use platform::Marked;
use platform_pages::{prelude::*, ui::note_stored};

use crate::{FIND, FindCustomer, find_customers};

#[page(link_connection)]
async fn link(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let Connection { name, kind, .. } = desk
        .connections
        .connection_for(actor, &visit.path::<String>("name")?, Feature::Link)
        .await?;
    let mut key_uin = None;
    if kind.supports(Feature::OwnBills) {
        desk.connections.refresh_balance(actor, &name).await?;
        key_uin = desk
            .connections
            .balance(actor, &name)
            .await?
            .latest
            .and_then(|(balance, _)| balance.uin);
    }
    let link = desk.customers.key_link(actor, &name).await?;
    let (is_linked, mark) = (link.is_some(), link.mark());
    note_stored("link", t!("customer"), link.map(|link| link.customer_name).unwrap_or_default());

    // Until someone searches, the list is of those whom the vendor says the key belongs to.
    let search = request.query(FIND).or(key_uin.map(|uin| uin.to_string())).unwrap_or_default();
    let (mut choices, mut total, mut initial) = (Vec::new(), 0, String::new());
    let connections = desk.connections.connections(actor).await?;
    for partner in connections.iter().filter(|one| one.kind.supports(Feature::Reselling)) {
        let found = find_customers(&visit, &partner.name, &search).await?;
        total += found.total;
        for customer in found.items {
            let value = format!("{}/{}", customer.uin, partner.name);
            if Some(customer.uin) == key_uin {
                initial.clone_from(&value);
            }
            let detail = format!(
                "{} · {} · {}",
                t!("uin-numbered", uin = customer.uin.to_string()),
                named("standing", customer.standing),
                partner.name
            );
            choices.push(Choice { value, label: customer.name, detail });
        }
    }
    let whose = match key_uin {
        Some(uin) => Notice::new(Tone::Neutral, t!("key-link-owner", uin = uin.to_string())),
        None => Notice::new(Tone::Warning, t!("key-link-owner-unknown")),
    };
    let (title, shown, cancel_url) =
        (t!("key-link-named", name = &name), choices.len(), urls::overview(&name));
    let unlink = is_linked.then(
        || view! { <button class="button" name=LinkKey::UNLINK value="true">{t!("key-unlink")}</button> },
    );
    let body = view! {
        <FormCard title=title.clone() intro=t!("key-link-intro")>
            <Notices notices=vec![whose] />
            <FindCustomer shown total />
            <Form action=LinkKey::PATH mark hidden=vec![("name", name)]>
                <Choices name=LinkKey::CUSTOMER label=t!("customer") choices initial />
                <FormActions cancel_url>
                    <button class="button primary">{t!("key-link-save")}</button>
                    {unlink}
                </FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn link_key(
    name: String,
    #[field(optional)] customer: String,
    #[optional] unlink: bool,
) -> Submitted {
    let draft = Draft::posted(urls::link_connection(&name));
    submit(draft, async |Visit { desk, actor, .. }| {
        let url = urls::overview(&name);
        if unlink {
            desk.customers.unlink_key(&actor, &name).await?;
            return Ok(Next::done(url, t!("key-unlinked")));
        }
        actor.require(Permission::ManageConnections)?;
        let chosen =
            customer.split_once('/').and_then(|(uin, partner)| Some((uin.parse().ok()?, partner)));
        let (uin, partner) =
            chosen.ok_or(Error::invalid(LinkKey::CUSTOMER, Problem::NotAChoice))?;
        match desk.customers.link_key(&actor, &name, partner, uin).await {
            Ok(KeyLink { customer_name, key_uin: None, .. }) => {
                let notice = Notice::new(Tone::Warning, t!("key-linked", name = customer_name));
                Ok(Next::Page(url, Some(notice.detail(t!("key-link-owner-unknown")))))
            }
            Ok(link) => Ok(Next::done(url, t!("key-linked", name = link.customer_name))),
            Err(error) => Err(error),
        }
    })
    .await
}
