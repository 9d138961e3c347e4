use desk::alerts::Alert;
use model::Page;
use platform_pages::prelude::*;
use wording::alerts::sentence;
use workflow::alerts::Newsworthy;

pub fn sheet(found: Page<Alert>) -> Sheet<'static, Alert> {
    Sheet::<Alert>::of(found)
        .time(t!("export-raised"), |alert| alert.raised_at)
        .text(t!("connection"), |alert| alert.connection.clone())
        .text(t!("audit-topic"), |alert| named("alert-topic", alert.news.topic()))
        .text(t!("alert"), |alert| sentence(&alert.news))
        .text(t!("export-seen-by"), |alert| alert.seen_by.clone())
        .time(t!("alerts-cleared"), |alert| alert.cleared_at)
}
