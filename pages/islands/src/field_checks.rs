use leptos::{ev, prelude::*, task::spawn_local};
use wasm_bindgen::JsCast;
use web_sys::{HtmlInputElement, UrlSearchParams};

use super::{
    browser::{copy_region, fetch_page_in_background},
    typing::Keystroke,
};

/// Shows what the server makes of any `input[data-check]` as it is typed.
#[island]
pub fn FieldChecks() -> impl IntoView {
    let keystrokes = StoredValue::new(0);
    Effect::new(move || {
        window_event_listener(ev::input, move |event| {
            let input =
                event.target().and_then(|target| target.dyn_into::<HtmlInputElement>().ok());
            if let Some(input) = input.filter(|input| input.has_attribute("data-check")) {
                Keystroke::after_pause(keystrokes, move |keystroke| {
                    spawn_local(async move { _ = check(&input, keystroke).await });
                });
            }
        });
    });
}

async fn check(input: &HtmlInputElement, keystroke: Keystroke) -> Option<()> {
    let query = UrlSearchParams::new().ok()?;
    query.append(&input.name(), &input.value());
    let url = format!("{}?{}", input.get_attribute("data-check")?, String::from(query.to_string()));
    let page = fetch_page_in_background(&url).await;
    // A form that was sent meanwhile has come back with a verdict of its own.
    let page = page.filter(|_| keystroke.is_latest() && input.is_connected())?;
    match page.get_element_by_id(&input.id())?.get_attribute("aria-invalid") {
        Some(value) => input.set_attribute("aria-invalid", &value).ok()?,
        None => input.remove_attribute("aria-invalid").ok()?,
    }
    copy_region(&page, &input.get_attribute("aria-describedby")?).map(drop)
}
