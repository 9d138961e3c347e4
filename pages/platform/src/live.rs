//! What pages that ask the vendor directly have in common.

use model::VendorFailure;
use platform::{Error, Result};
use wording::{Notice, Tone, t};

use crate::{prelude::*, ui::Notices, web::Request};

/// Shows the vendor's failure in the answer's place, so that it spoils one panel and not the page.
pub fn answer<T>(outcome: Result<T>, show: impl FnOnce(T) -> AnyView) -> Result<AnyView> {
    match outcome {
        Err(Error::Vendor(failure)) => Ok(unanswered(t!("live-failed"), &failure)),
        outcome => outcome.map(show),
    }
}

pub fn unanswered(title: String, failure: &VendorFailure) -> AnyView {
    let notices = vec![Notice::new(Tone::Warning, title).because(failure)];
    let url = expect_context::<Request>().url;
    view! {
        <div class="inset"><Notices notices /> <a class="button" href=url>{t!("live-again")}</a></div>
    }
}
