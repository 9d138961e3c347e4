//! Exporting, uploading and confirming the tables of companies, prices and open items.

mod describe;
mod first_steps;
mod preview;
mod upload;

use billing::moving_in::Subject;
pub use first_steps::first_steps;
use platform_pages::prelude::*;

/// For the header of the page that lists the subject.
pub fn import_button(visit: &Visit, subject: Subject) -> Option<AnyView> {
    let url = urls::import(subject);
    visit.may_open(url).then(|| view! { <a class="button" href=url>{named("import", subject)}</a> })
}

/// The page that lists the subject.
fn list_of(subject: Subject) -> Link {
    let (label, url) = match subject {
        Subject::Companies => (t!("section-companies"), urls::COMPANIES),
        Subject::Prices => (t!("section-prices"), urls::PRICES),
        Subject::OpenItems => (t!("section-receivables"), urls::RECEIVABLES),
    };
    Link { label, url: url.to_owned() }
}
