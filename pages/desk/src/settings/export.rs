use platform_pages::prelude::*;
use workflow::alerts::Channel;
use workflow_pages::channels::{channel_status, topics_of};

/// Of a webhook's address it has only the host, because the rest is a secret.
pub fn channel_sheet(channels: Vec<Channel>) -> Sheet<'static, Channel> {
    Sheet::<Channel>::of(channels)
        .text(t!("name"), |one| one.name.clone())
        .text(t!("export-kind"), |one| named("medium", one.medium))
        .text(t!("export-address"), |one| one.shown_address.clone())
        .text(t!("channel-topics"), topics_of)
        .text(t!("status"), |one| channel_status(one).1)
        .text(t!("audit-details"), |one| one.failure.clone())
        .time(t!("channel-delivered"), |one| one.delivered_at)
        .number(t!("export-messages-waiting"), |one| one.waiting_messages)
        .number(t!("export-messages-abandoned"), |one| one.abandoned_messages)
}
