use platform_pages::prelude::*;
use strum::IntoEnumIterator;
use wording::{alerts::AlertWording, zoned_minute};
use workflow::alerts::{Channel, Medium, Undelivered};

#[component]
pub fn Channels(channels: Vec<Channel>) -> impl IntoView {
    let columns = vec![
        Column::text(t!("name")),
        Column::text(t!("channel-topics")).wide_only(),
        Column::text(t!("status")),
        Column::number(t!("actions")),
    ];
    let content = if channels.is_empty() {
        view! { <Empty title=t!("channels-none") detail=t!("channels-none-detail") /> }
    } else {
        view! { <Table label=t!("channels") columns>{channels.into_iter().map(row).collect_view()}</Table> <Export table="channels" /> }
    };
    let add = Medium::iter().map(|medium| {
        let (name, label) = (named("medium", medium), t!("channel-add", medium = named("medium", medium)));
        view! { <a class="button" href=urls::new_channel(medium) aria-label=label data-dialog><Icon glyph=Glyph::Plus /> {name}</a> }
    });
    view! { <Panel title=t!("channels")>{content} <div class="actions summary">{add.collect_view()}</div></Panel> }
}

pub fn topics_of(channel: &Channel) -> String {
    let topics = channel.topics.iter().map(|topic| named("alert-topic", topic));
    topics.collect::<Vec<_>>().join(&t!("list-comma"))
}

pub fn channel_status(channel: &Channel) -> (Tone, String) {
    match (&channel.failure, channel.delivered_at) {
        (Some(_), _) => (Tone::Bad, t!("channel-failing")),
        (_, Some(_)) => (Tone::Good, t!("channel-delivered")),
        _ => (Tone::Neutral, t!("channel-unused")),
    }
}

fn row(channel: Channel) -> impl IntoView {
    let (topics, (tone, label)) = (topics_of(&channel), channel_status(&channel));
    let detail = channel.failure.or(channel.delivered_at.map(zoned_minute));
    let notes = [
        detail,
        (channel.waiting_messages > 0)
            .then(|| t!("channel-waiting", count = channel.waiting_messages)),
        (channel.abandoned_messages > 0)
            .then(|| t!("channel-abandoned", count = channel.abandoned_messages)),
    ];
    let (edit, remove) =
        (t!("edit-named", name = &channel.name), t!("remove-named", name = &channel.name));
    view! {
        <tr>
            <td><span class="lead">{channel.name}</span> <small>{format!("{} · {}", named("medium", channel.medium), channel.shown_address)}</small></td>
            <td class="wide-only">{topics}</td>
            <td><Badge tone label /> {notes.map(|note| note.map(|note| view! { <small>{note}</small> }))}</td>
            <td class="number">
                <div class="row-actions">
                    <Form action=TestChannel::PATH hidden=vec![("id", channel.id.to_string())]>
                        <button class="button">{t!("channel-test")}</button>
                    </Form>
                    <a href=urls::edit_channel(channel.id) aria-label=edit data-dialog>{t!("edit")}</a>
                    <a href=urls::remove_channel(channel.id) aria-label=remove data-dialog>{t!("remove")}</a>
                </div>
            </td>
        </tr>
    }
}

#[page(remove_channel)]
async fn remove_channel_page(visit: Visit) -> Result<Page> {
    let channel = visit.desk.workflow.channel(&visit.actor, visit.path("id")?).await?;
    let title = t!("remove-named", name = &channel.name);
    let act = title.clone();
    let body = view! {
        <FormCard title=title.clone() intro=t!("channel-remove-intro")>
            <Form action=RemoveChannel::PATH hidden=vec![("id", channel.id.to_string())]>
                <Confirm />
                <FormActions cancel_url=urls::SETTINGS><button class="button danger">{act}</button></FormActions>
            </Form>
        </FormCard>
    };
    Ok(Page::new(title, body))
}

#[action]
async fn remove_channel(id: i64, #[secret(optional)] proof: String) -> Submitted {
    submit(Draft::posted(urls::remove_channel(id)), async |visit| {
        let visit = visit.confirmed_by(proof).await?;
        visit.desk.workflow.remove_channel(&visit.actor, id).await?;
        Ok(Next::done(urls::SETTINGS, t!("channel-removed")))
    })
    .await
}

#[action]
async fn test_channel(id: i64) -> Submitted {
    submit(Draft::posted(urls::SETTINGS), async |visit| {
        let notice = match visit
            .desk
            .workflow
            .test_channel(&visit.actor, id, &AlertWording::default())
            .await?
        {
            Ok(()) => Notice::new(Tone::Good, t!("channel-test-sent")),
            Err(Undelivered(reason)) => Notice {
                small_print: Some(reason),
                ..Notice::new(Tone::Bad, t!("channel-test-failed"))
                    .detail(t!("channel-test-failed-detail"))
            },
        };
        Ok(Next::Page(urls::SETTINGS.to_owned(), Some(notice)))
    })
    .await
}
