use customers::{MAX_NOTE_CHARS, Note};
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Permission, Uin};
use platform::{Result, random_token};

use crate::{
    text::{count, t, zoned_minute},
    ui::{Form, FormActions, FormCard, Panel, TextArea},
    urls,
    web::{Draft, Next, Page, Submitted, Visit, submit},
};

pub async fn notes(visit: &Visit, connection: &str, uin: Uin) -> Result<AnyView> {
    let item = |note: Note| {
        let remove = note.can_be_removed_by(&visit.actor).then(|| {
            let hidden = vec![("connection", connection.to_owned()), ("uin", uin.to_string()), ("id", note.id.clone())];
            view! { <Form action=RemoveNote::PATH hidden><button class="link">{t!("remove")}</button></Form> }
        });
        let signed = format!("{} · {}", note.author, zoned_minute(note.created_at));
        view! { <li><div class="note-text">{note.text}</div> <div class="editable"><small>{signed}</small> {remove}</div></li> }
    };
    let items = Vec::from_iter(
        visit.desk.customers.notes(&visit.actor, connection, uin).await?.into_iter().map(item),
    );
    let list = (!items.is_empty()).then(|| view! { <ul class="activity">{items}</ul> });
    let add = visit.actor.can(Permission::EditCustomers).then(|| {
        view! { <a href=urls::new_note(connection, uin) data-dialog>{t!("note-add")}</a> }
    });
    Ok(view! {
        <Panel title=t!("notes")>
            {list}
            <p class="summary editable"><small>{t!("notes-private")}</small> {add}</p>
        </Panel>
    }
    .into_any())
}

pub async fn new_note(visit: Visit) -> Result<Page> {
    visit.actor.require(Permission::EditCustomers)?;
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let name = visit.desk.customers.customer(&visit.actor, &connection, uin).await?.name;
    let cancel_url = urls::customer(&connection, uin);
    let hidden =
        vec![("connection", connection), ("uin", uin.to_string()), ("key", random_token())];
    let hint = t!("note-hint", limit = count(MAX_NOTE_CHARS));
    let body = view! {
        <FormCard title=t!("note-add") intro=name>
            <Form action=AddNote::PATH hidden>
                <TextArea name="text" label=t!("note") hint rows=5 />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("note-add"), body))
}

#[server(prefix = "/actions", endpoint = "add-note")]
async fn add_note(connection: String, uin: Uin, key: String, text: String) -> Submitted {
    submit(Draft::on(urls::new_note(&connection, uin)).field("text", &text), async |visit| {
        visit.desk.customers.add_note(&visit.actor, &connection, uin, &key, &text).await?;
        Ok(Next::done(urls::customer(&connection, uin), t!("note-saved")))
    })
    .await
}

#[server(prefix = "/actions", endpoint = "remove-note")]
async fn remove_note(connection: String, uin: Uin, id: String) -> Submitted {
    let url = urls::customer(&connection, uin);
    submit(Draft::on(&url), async |visit| {
        visit.desk.customers.remove_note(&visit.actor, &connection, uin, &id).await?;
        Ok(Next::done(&url, t!("note-removed")))
    })
    .await
}
