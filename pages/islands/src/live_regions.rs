use std::time::Duration;

use leptos::{prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;
use web_sys::Element;

use super::browser::{copy_region, fetch_page_in_background};

const PAUSE: Duration = Duration::from_millis(1500);
/// About ten minutes. Each round counts as activity, and a forgotten tab must still time out.
const MAX_ROUNDS: u32 = 400;

/// Keeps every `[data-live]` element up to date while the page shows anything `[data-busy]`, and
/// opens a page again whose vendor was slow.
#[island]
pub fn LiveRegions() -> impl IntoView {
    Effect::new(|| {
        watch(MAX_ROUNDS);
        set_timeout(|| _ = try_again(), PAUSE);
    });
}

/// Follows `a[data-again]`, unless the person has begun to use the page.
fn try_again() -> Option<()> {
    let url = document().query_selector("a[data-again]").ok()??.get_attribute("href")?;
    let in_use = document().query_selector("dialog[open], body :focus");
    in_use.ok()?.is_none().then(|| window().location().replace(&url))?.ok()
}

fn watch(rounds_left: u32) {
    if rounds_left == 0 || !matches!(document().query_selector("[data-busy]"), Ok(Some(_))) {
        return;
    }
    let round = move || {
        spawn_local(async move {
            update().await;
            watch(rounds_left - 1);
        });
    };
    set_timeout(round, PAUSE);
}

async fn update() -> Option<()> {
    let address = || window().location().href().ok();
    let url = address()?;
    // A search may have moved on meanwhile.
    let page = fetch_page_in_background(&url).await.filter(|_| address() == Some(url))?;
    let regions = document().query_selector_all("[data-live]").ok()?;
    for index in 0..regions.length() {
        let region: Element = regions.item(index)?.dyn_into().ok()?;
        // Replacing what has the keyboard's focus would lose the person's place.
        if region.query_selector(":focus-visible").ok()?.is_none() {
            copy_region(&page, &region.id());
        }
    }
    Some(())
}
