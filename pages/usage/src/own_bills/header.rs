use model::Month;
use platform_pages::prelude::*;
use wording::month_name;

use crate::bills::month_picker;

type UrlOf = fn(&str, Month) -> String;

/// One of a month's three pages, under the heading that they share.
pub fn month_page(connection: &str, month: Month, content: AnyView) -> Page {
    let request = expect_context::<Request>();
    let tabs: [(UrlOf, String); 3] = [
        (urls::own_bills, t!("bills-summary")),
        (urls::own_lines, t!("lines")),
        (urls::own_files, t!("files")),
    ];
    // The connection's name may be spelt in other capitals in the address, so only the end counts.
    let last_step = |url: &str| urls::path_of(url).rsplit('/').next().map(str::to_owned);
    let current = tabs
        .iter()
        .position(|(url_of, _)| last_step(&url_of(connection, month)) == last_step(&request.url));
    let (url_of, name) = &tabs[current.unwrap_or_default()];
    let title = format!("{name} · {}", month_name(month));
    let kept = urls::query_of(&request.url);
    let kept = kept
        .iter()
        .filter(|(name, _)| ["by", "tag", "pay_mode", "transaction_type"].contains(&name.as_str()));
    let picker = month_picker(month, |other| {
        kept.clone()
            .fold(url_of(connection, other), |url, (name, value)| urls::with(&url, name, value))
    });
    let tabs = tabs.into_iter().enumerate().map(|(index, (url_of, name))| {
        view! { <a href=url_of(connection, month) aria-current=(current == Some(index)).then_some("true")>{name}</a> }
    });
    let tabs = tabs.collect_view();
    let note =
        if month.is_open(request.site.desk.now()) { t!("own-live-open") } else { t!("own-live") };
    let body = view! {
        <PageHeader title=t!("section-own-bills") subtitle=note.into_any()>{picker}</PageHeader>
        <nav class="tabs" aria-label=t!("section-own-bills")>{tabs}</nav>
        {content}
    };
    Page::new(title, body)
}
