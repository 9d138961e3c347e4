use leptos::{ev, html, prelude::*, task::spawn_local};
use wasm_bindgen::{JsCast, JsValue};
use web_sys::{Element, HtmlElement, HtmlInputElement};

use super::{
    browser::{copy_region, fetch_page_in_background, fields},
    typing::Keystroke,
};

const RESULTS: &str = "search-results";

/// The input of the search form. `/` focuses it, and it searches as one types: in place on a page
/// of results, and in a menu on any other.
#[island]
pub fn SearchBox(value: String, label: String, placeholder: String) -> impl IntoView {
    let input = NodeRef::<html::Input>::new();
    let keystrokes = StoredValue::new(0_u32);
    let has_shortcut = RwSignal::new(false);

    Effect::new(move || {
        window_event_listener(ev::keydown, move |event| {
            if is_shortcut(&event)
                && let Some(input) = input.get_untracked()
            {
                event.prevent_default();
                let _ = input.focus();
                input.select();
            } else if event.key() == "Escape" {
                suggest("");
            } else {
                move_among_suggestions(&event);
            }
        });
        has_shortcut.set(true);
    });
    let typed = move |_| {
        Keystroke::after_pause(keystrokes, move |keystroke| {
            if let Some(input) = input.get_untracked() {
                spawn_local(async move { _ = show_results(&input, keystroke).await });
            }
        });
    };

    view! {
        <input
            node_ref=input
            type="search"
            name="q"
            value=value
            aria-label=label
            placeholder=placeholder
            autocomplete="off"
            on:input=typed
        />
        <kbd aria-hidden="true" hidden=move || !has_shortcut.get()>"/"</kbd>
    }
}

fn is_shortcut(event: &ev::KeyboardEvent) -> bool {
    let target = event.target().and_then(|target| target.dyn_into::<Element>().ok());
    let is_typing = target.is_some_and(|target| {
        matches!(target.closest("input, select, textarea, dialog"), Ok(Some(_)))
    });
    event.key() == "/" && !is_typing && !event.ctrl_key() && !event.meta_key()
}

async fn show_results(input: &HtmlInputElement, keystroke: Keystroke) -> Option<()> {
    let form = input.form()?;
    let url = format!("{}?{}", form.action(), String::from(fields(&form)?.to_string()));
    let page = fetch_page_in_background(&url).await.filter(|_| keystroke.is_latest())?;
    if copy_region(&page, RESULTS).is_none() {
        let found = page.get_element_by_id(RESULTS).filter(|_| !input.value().trim().is_empty());
        return suggest(&found.map(|found| found.inner_html()).unwrap_or_default());
    }
    copy_region(&page, "preferences");
    copy_region(&page, "freshness");
    window().history().ok()?.replace_state_with_url(&JsValue::NULL, "", Some(&url)).ok()
}

fn suggest(html: &str) -> Option<()> {
    document().get_element_by_id("suggestions").map(|menu| menu.set_inner_html(html))
}

/// The arrow keys move the focus from the input through the menu's links, and back.
fn move_among_suggestions(event: &ev::KeyboardEvent) -> Option<()> {
    let step = match event.key().as_str() {
        "ArrowDown" => 1,
        "ArrowUp" => -1,
        _ => return None,
    };
    let stops = document().query_selector_all(".search [type=search], #suggestions li a").ok()?;
    let focused = document().active_element()?;
    let here =
        (0..stops.length()).find(|&index| focused.is_same_node(stops.item(index).as_ref()))?;
    let next = stops.item(here.checked_add_signed(step)?)?.dyn_into::<HtmlElement>().ok()?;
    event.prevent_default();
    next.focus().ok()
}
