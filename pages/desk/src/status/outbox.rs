use billing::invoices::MailBacklog;
use jiff::Timestamp;
use platform_pages::prelude::*;
use wording::{ago, count};
use workflow::alerts::Channel;
use workflow_pages::channels::channel_status;

#[component]
pub fn Outbox(channels: Vec<Channel>, invoice_mail: MailBacklog, now: Timestamp) -> impl IntoView {
    let columns = vec![
        Column::text(t!("name")),
        Column::text(t!("status")),
        Column::number(t!("outbox-waiting")),
        Column::number(t!("outbox-abandoned")),
    ];
    let content = if channels.is_empty() {
        view! { <Empty title=t!("channels-none") detail=t!("channels-none-detail") /> }
    } else {
        let rows = channels.into_iter().map(|channel| row(channel, now)).collect_view();
        view! { <Table label=t!("outbox") columns>{rows}</Table> <Export table="outbox" /> }
    };
    let more = Some(Link { label: t!("channels"), url: urls::SETTINGS.to_owned() });
    let MailBacklog { waiting, failure } = invoice_mail;
    let failure = failure.map(|why| view! { <small>{t!("mail-failure", why = why)}</small> });
    let invoices =
        view! { <p class="summary">{t!("outbox-invoices", count = count(waiting))} {failure}</p> };
    view! { <Panel title=t!("outbox") more>{content} {invoices}</Panel> }
}

fn row(channel: Channel, now: Timestamp) -> AnyView {
    let (tone, label) = channel_status(&channel);
    let delivered = channel.delivered_at.map(|at| t!("outbox-delivered", ago = ago(at, now)));
    let notes =
        [channel.failure, delivered].map(|note| note.map(|note| view! { <small>{note}</small> }));
    view! {
        <tr>
            <th scope="row">{channel.name} <small>{named("medium", channel.medium)}</small></th>
            <td><Badge tone label /> {notes}</td>
            <td class="number">{count(channel.waiting_messages)}</td>
            <td class="number">{count(channel.abandoned_messages)}</td>
        </tr>
    }
}
