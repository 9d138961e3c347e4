//! The few things that every island does with the page and the network.

use gloo_net::http::{Request, RequestBuilder};
use leptos::prelude::{document, window};
use wasm_bindgen::JsCast;
use web_sys::{
    Document, DomParser, Element, FormData, HtmlElement, HtmlFormElement, HtmlInputElement,
    MouseEvent, SubmitEvent, SupportedType, UrlSearchParams,
};

/// Marks a request that no person made, which must not use up a message meant for one.
pub const BACKGROUND_HEADER: &str = "desk-background";

/// The hidden field that tells one showing of a form from every other.
pub const FORM_KEY: &str = "form_key";

pub async fn fetch_page(url: &str) -> Option<Document> {
    parse(Request::get(url)).await
}

pub async fn fetch_page_in_background(url: &str) -> Option<Document> {
    parse(Request::get(url).header(BACKGROUND_HEADER, "1")).await
}

async fn parse(request: RequestBuilder) -> Option<Document> {
    let html = request.send().await.ok()?.text().await.ok()?;
    DomParser::new().ok()?.parse_from_string(&html, SupportedType::TextHtml).ok()
}

pub fn fields(form: &HtmlFormElement) -> Option<UrlSearchParams> {
    UrlSearchParams::new_with_str_sequence_sequence(&FormData::new_with_form(form).ok()?.into())
        .ok()
}

/// A form with what it would send, which includes the name and value of the button pressed.
pub struct Submission(HtmlFormElement, UrlSearchParams);

/// Returns the address that the server would have redirected to.
pub async fn post(Submission(form, fields): Submission) -> Option<String> {
    let request = Request::post(&form.get_attribute("action")?)
        .header("accept", "application/json")
        .body(fields)
        .ok()?;
    let _ = form.set_attribute("aria-busy", "true");
    let reply = async { request.send().await.ok().filter(|reply| reply.ok())?.json().await.ok() };
    let address = reply.await;
    let _ = form.remove_attribute("aria-busy");
    address
}

/// Takes over a submission. A form that is already on its way is not sent again.
pub fn take_form(event: &SubmitEvent) -> Option<Submission> {
    let form: HtmlFormElement = event.target()?.dyn_into().ok()?;
    let fields = fields(&form)?;
    if let Some(button) = event.submitter()
        && let Some((name, value)) = button.get_attribute("name").zip(button.get_attribute("value"))
    {
        fields.append(&name, &value);
    }
    event.prevent_default();
    (!form.has_attribute("aria-busy")).then_some(Submission(form, fields))
}

/// Takes over a click on a matching link, unless it asks for a new tab or window.
pub fn take_link(event: &MouseEvent, selector: &str) -> Option<String> {
    if event.button() != 0 || event.ctrl_key() || event.meta_key() || event.shift_key() {
        return None;
    }
    let link = event.target()?.dyn_into::<Element>().ok()?.closest(selector).ok()??;
    event.prevent_default();
    link.get_attribute("href")
}

/// Gives the element with this id the content that it has in `page`.
pub fn copy_region(page: &Document, id: &str) -> Option<Element> {
    let (shown, fetched) = (document().get_element_by_id(id)?, page.get_element_by_id(id)?);
    if without_keys(&shown) != without_keys(&fetched) {
        shown.set_inner_html(&fetched.inner_html());
    }
    Some(shown)
}

/// Also if it looks the same, since a form that has been sent needs its new key.
pub fn replace_region(page: &Document, id: &str) -> Option<Element> {
    let shown = document().get_element_by_id(id)?;
    shown.set_inner_html(&page.get_element_by_id(id)?.inner_html());
    Some(shown)
}

/// A form has a new key each time, which is no reason to replace it under someone's finger.
fn without_keys(region: &Element) -> String {
    let html = region.inner_html();
    let before_key = format!("name=\"{FORM_KEY}\" value=\"");
    let mut parts = html.split(&before_key);
    let first = parts.next();
    first.into_iter().chain(parts.map(|part| part.trim_start_matches(|c| c != '"'))).collect()
}

pub fn focus_within(region: &Element) {
    let first = ["[autofocus]", "[data-focus]", "a"]
        .into_iter()
        .find_map(|selector| region.query_selector(selector).ok()?);
    if let Some(element) = first.and_then(|element| element.dyn_into::<HtmlElement>().ok()) {
        let _ = element.focus();
        if let Some(input) = element.dyn_ref::<HtmlInputElement>() {
            let _ = input.set_selection_range(u32::MAX, u32::MAX);
        }
    }
}

pub fn go_to(url: &str) {
    let _ = window().location().assign(url);
}

pub fn path_of(url: &str) -> &str {
    url.split(['?', '#']).next().unwrap_or(url)
}
