use wording::t;

use super::{Glyph, Icon};
use crate::{prelude::*, web::Request};

/// A table's footer, or a part of it. The page answers its links after `visit.wants_export(table)`.
#[component]
pub fn Export(
    table: &'static str,
    /// Offers the FOCUS format too, which only bill lines have.
    #[prop(optional)]
    focus: bool,
    /// For a page that the request's address alone would not bring back.
    #[prop(optional)]
    url: Option<String>,
) -> impl IntoView {
    let url = url.unwrap_or_else(|| expect_context::<Request>().url);
    let link = |format: &str, words: String| {
        let label = t!("export-as", format = &words);
        view! { <a href=urls::export(&url, table, format) aria-label=label>{words}</a> }
    };
    view! {
        <div class="export">
            <Icon glyph=Glyph::Download />
            {t!("export")}
            {link("xlsx", t!("download-xlsx"))}
            {link("csv", t!("download-csv"))}
            {focus.then(|| link("focus", t!("export-focus")))}
        </div>
    }
}
