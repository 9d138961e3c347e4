//! What runs in the browser. An island renders no business data: it fetches a page that also
//! works alone and moves a part of it into view, so each screen is written once.

#![cfg(any(feature = "hydrate", feature = "ssr"))]

mod browser;
mod dialog;
mod field_checks;
mod in_place;
mod live_regions;
mod search;
mod typing;

#[cfg(feature = "ssr")]
pub use self::{
    browser::{BACKGROUND_HEADER, FORM_KEY},
    dialog::DialogHost,
    field_checks::FieldChecks,
    in_place::InPlace,
    live_regions::LiveRegions,
    search::SearchBox,
};

#[cfg(feature = "hydrate")]
#[wasm_bindgen::prelude::wasm_bindgen]
pub fn hydrate() {
    leptos::mount::hydrate_islands();
}
