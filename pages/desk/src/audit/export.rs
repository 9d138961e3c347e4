use access::audit::Recorded;
use model::Page;
use platform_pages::prelude::*;

use super::{
    describe::{before_and_after, subject_name},
    headline,
};

pub fn sheet(found: Page<Recorded>) -> Sheet<'static, Recorded> {
    Sheet::<Recorded>::of(found)
        .number(t!("audit-number"), |one| one.id)
        .time(t!("export-when"), |one| one.at)
        .text(t!("export-who"), |one| one.entry.actor.clone())
        .text(t!("export-via"), |one| named("via", one.entry.via))
        .text(t!("audit-address"), |one| one.entry.address.map(|address| address.to_string()))
        .text(t!("audit-what"), |one| headline(&one.entry))
        .text(t!("connection"), |one| one.connection.clone())
        .text(t!("export-subject"), subject_name)
        .text(t!("column-uin"), |one| one.entry.uin)
        .usd(t!("amount"), |one| one.entry.amount)
        .text(t!("audit-details"), |one| one.entry.note.clone())
        .text(t!("export-before-and-after"), |one| before_and_after(&one.entry))
        .text(t!("reference"), |one| one.entry.allocation_id.clone())
        .text(t!("export-request-id"), |one| one.entry.request_id.clone())
}
