//! What pages that ask the vendor directly have in common.

use desk::{Error, Result};
use leptos::prelude::*;
use model::{Money, VendorFailure};

use crate::{
    text::t,
    ui::Notices,
    web::{Notice, Request, Tone},
};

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
    .into_any()
}

/// Every digit, with those past the cents set apart so that the decimal points stay in a column.
pub fn exact(money: Money) -> AnyView {
    let mut text = money.unrounded();
    let fine = text.split_off(text.find('.').map_or(text.len(), |point| text.len().min(point + 3)));
    view! { {text} <span class="fine-digits">{fine}</span> }.into_any()
}
