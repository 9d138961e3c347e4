//! What the three views of a month's close have in common.

use model::Month;
use platform_pages::prelude::*;
use usage_pages::bills::month_picker;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum CloseTab {
    Statements,
    Margin,
    Prices,
}

pub fn close_header(
    connection: &str,
    current: CloseTab,
    month: Month,
    actions: impl IntoView + 'static,
) -> AnyView {
    let picker = match current {
        CloseTab::Statements => Some(month_picker(month, |month| urls::close(connection, month))),
        CloseTab::Margin => Some(month_picker(month, |month| urls::margin(connection, month))),
        CloseTab::Prices => None,
    };
    let tabs = [
        (CloseTab::Statements, t!("statements"), urls::close(connection, month)),
        (CloseTab::Margin, t!("margin"), urls::margin(connection, month)),
        (CloseTab::Prices, t!("prices"), urls::prices(connection)),
    ]
    .map(|(tab, words, url)| view! { <a href=url aria-current=(tab == current).then_some("page")>{words}</a> });
    let actions = actions.into_any();
    view! {
        <PageHeader title=t!("section-close")>{actions} {picker}</PageHeader>
        <nav class="tabs" aria-label=t!("section-close")>{tabs}</nav>
    }
}
