//! How fresh a page's data is, and the button that reads it again.

use connections::runs::{Freshness, Part, Progress};
use jiff::Timestamp;
use model::{Month, Uin, VendorFailure};
use platform::Error;
use wording::{Notice, Tone, ago, describe_progress, t, zoned_minute};

use crate::{
    prelude::*,
    ui::{Form, Glyph, Icon, Notices},
    web::{Draft, Next, Request, Submitted, action, submit},
};

/// A mirrored list other than those of customers and bills.
#[derive(Debug, Clone, Copy, strum::Display, serde::Serialize, serde::Deserialize)]
pub enum List {
    SubResellers,
    Vouchers,
    /// Of a month.
    Costs,
}

/// Without `month` or `list` it refreshes customers instead of bills, and without `uin` all of them.
#[component]
pub fn Updated(
    connection: String,
    read_at: Option<Timestamp>,
    #[prop(optional_no_strip)] running: Option<Progress>,
    #[prop(optional)] month: Option<Month>,
    #[prop(optional_no_strip)] uin: Option<Uin>,
    #[prop(optional)] list: Option<List>,
) -> impl IntoView {
    let request = expect_context::<Request>();
    let words = match (running, read_at) {
        (Some(progress), _) => reading(progress),
        (None, Some(read_at)) => t!("updated", ago = ago(read_at, request.site.desk.now())),
        (None, None) => t!("updated-never"),
    };
    let mut hidden = vec![("connection", connection), ("back", request.url)];
    hidden.extend(month.map(|month| ("month", month.to_string())));
    hidden.extend(uin.map(|uin| ("uin", uin.to_string())));
    hidden.extend(list.map(|list| ("list", list.to_string())));
    view! {
        <div id="freshness" class="freshness" data-live>
            <span title=read_at.map(zoned_minute) data-busy=running.is_some()>{words}</span>
            <Form action=Refresh::PATH hidden>
                <button class="button"><Icon glyph=Glyph::Refresh /> {t!("refresh")}</button>
            </Form>
        </div>
    }
}

fn reading(progress: Progress) -> String {
    if progress.total == 0 {
        return t!("updating");
    }
    t!("updating-progress", progress = describe_progress(progress))
}

/// Whether the first sync is under way or about to begin.
pub fn is_first_sync(freshness: &Freshness) -> bool {
    freshness.read_at.is_none() && freshness.failure.is_none()
}

#[component]
pub fn FirstSync() -> impl IntoView {
    view! {
        <div class="panel empty">
            <strong data-busy>{t!("first-sync")}</strong>
            <p>{t!("first-sync-detail")}</p>
        </div>
    }
}

/// Says that the page shows the mirror because the vendor could not be read.
#[component]
pub fn Stale(failure: Option<VendorFailure>) -> impl IntoView {
    let notice = failure.map(|failure| Notice::new(Tone::Warning, t!("stale")).because(&failure));
    view! { <Notices notices=Vec::from_iter(notice) /> }
}

#[action]
async fn refresh(
    connection: String,
    back: String,
    month: Option<Month>,
    uin: Option<Uin>,
    list: Option<List>,
) -> Submitted {
    submit(Draft::posted(&back), async |visit| {
        let (desk, actor) = (&visit.desk, &visit.actor);
        let whole = match list {
            Some(List::SubResellers) => Some(Part::SubResellers),
            Some(List::Vouchers) => Some(Part::Vouchers),
            Some(List::Costs) => month.map(Part::Costs),
            None => month.map(Part::Bills),
        };
        let outcome = match (whole, uin) {
            // The page itself shows the progress of these two.
            (None, None) => {
                let customers = Box::pin(desk.refresh(actor, &connection, Part::Customers));
                tokio::try_join!(customers, desk.connections.refresh_balance(actor, &connection))
                    .map(|_| true)
            }
            (Some(part), None) => desk.refresh(actor, &connection, part).await.map(|()| true),
            (_, Some(uin)) => desk.refresh_customer(actor, &connection, uin, month).await,
        };
        let notice = match outcome {
            Ok(true) => None,
            Ok(false) => Some(Notice::new(Tone::Neutral, t!("refresh-slow"))),
            Err(Error::Vendor(failure)) => {
                Some(Notice::new(Tone::Warning, t!("refresh-failed")).caused_by(&failure))
            }
            Err(error) => return Err(error),
        };
        Ok(Next::Page(back.clone(), notice))
    })
    .await
}
