use model::Page;

use super::{Glyph, Icon, Pagination};
use crate::prelude::*;

pub struct Column {
    heading: String,
    is_number: bool,
    is_wide_only: bool,
    /// Where a click leads, and whether the rows now descend by this column, if they follow it.
    sort: Option<(String, Option<bool>)>,
}

impl Column {
    pub fn text(heading: String) -> Self {
        Self { heading, is_number: false, is_wide_only: false, sort: None }
    }

    /// Its cells take `class="number"`.
    pub fn number(heading: String) -> Self {
        Self { is_number: true, ..Self::text(heading) }
    }

    /// Left out on a narrow screen. Its cells take `class="wide-only"`.
    pub fn wide_only(self) -> Self {
        Self { is_wide_only: true, ..self }
    }

    pub fn sortable(self, url: String, is_descending: Option<bool>) -> Self {
        Self { sort: Some((url, is_descending)), ..self }
    }

    fn into_heading(self) -> impl IntoView {
        let Self { heading, is_number, is_wide_only, sort } = self;
        let is_descending = sort.as_ref().and_then(|(_, is_descending)| *is_descending);
        let order = is_descending.map(|down| if down { "descending" } else { "ascending" });
        let arrow = is_descending
            .map(|down| view! { <Icon glyph=if down { Glyph::Down } else { Glyph::Up } /> });
        let content = match sort {
            Some((url, _)) => view! { <a href=url>{heading} {arrow}</a> },
            None => heading.into_any(),
        };
        view! { <th scope="col" class:number=is_number class:wide-only=is_wide_only aria-sort=order>{content}</th> }
    }
}

#[component]
pub fn Table(label: String, columns: Vec<Column>, children: Children) -> impl IntoView {
    // Focusable, so that a keyboard can scroll it sideways.
    view! {
        <div class="table" role="group" aria-label=label tabindex="0">
            <table>
                <thead><tr>{columns.into_iter().map(Column::into_heading).collect_view()}</tr></thead>
                <tbody>{children.render()}</tbody>
            </table>
        </div>
    }
}

/// A page of rows with its pagination. The children stand in when there are no rows on any page.
#[component]
pub fn PagedTable(
    label: String,
    columns: Vec<Column>,
    rows: Page<AnyView>,
    /// The table's name, for [`Export`](super::Export).
    #[prop(optional)]
    export: Option<&'static str>,
    children: Children,
) -> impl IntoView {
    if rows.total == 0 {
        return children.render();
    }
    let Page { items, paging, total } = rows;
    let footer = match export {
        Some(export) => view! { <Pagination paging total export /> },
        None => view! { <Pagination paging total /> },
    };
    view! { <Table label columns>{items}</Table> {footer} }
}
