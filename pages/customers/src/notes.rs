use customers::{MAX_NOTE_CHARS, Note};
use model::{Permission, Uin};
use platform::random_token;
use platform_pages::{prelude::*, ui::TextArea};
use wording::{count, zoned_minute};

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
    })
}

#[page(new_note)]
async fn new_note(visit: Visit) -> Result<Page> {
    let (connection, uin): (String, Uin) = (visit.path("connection")?, visit.path("uin")?);
    let name = visit.desk.customers.customer(&visit.actor, &connection, uin).await?.name;
    let cancel_url = urls::customer(&connection, uin);
    let hidden =
        vec![("connection", connection), ("uin", uin.to_string()), ("key", random_token())];
    let hint = t!("note-hint", limit = count(MAX_NOTE_CHARS));
    let body = view! {
        <FormCard title=t!("note-add") intro=name>
            <Form action=AddNote::PATH hidden>
                <TextArea name=AddNote::TEXT label=t!("note") hint rows=5 />
                <FormActions cancel_url><button class="button primary">{t!("save")}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(t!("note-add"), body))
}

#[action]
async fn add_note(connection: String, uin: Uin, key: String, #[field] text: String) -> Submitted {
    submit(Draft::posted(urls::new_note(&connection, uin)), async |visit| {
        visit.desk.customers.add_note(&visit.actor, &connection, uin, &key, &text).await?;
        Ok(Next::done(urls::customer(&connection, uin), t!("note-saved")))
    })
    .await
}

#[action]
async fn remove_note(connection: String, uin: Uin, id: String) -> Submitted {
    let url = urls::customer(&connection, uin);
    submit(Draft::posted(&url), async |visit| {
        visit.desk.customers.remove_note(&visit.actor, &connection, uin, &id).await?;
        Ok(Next::done(&url, t!("note-removed")))
    })
    .await
}
