//! Acting on several rows of a table. The ticked rows go into the address of the next page.

use wording::t;

use super::{Column, hidden_inputs};
use crate::{prelude::*, web::Request};

/// The query parameter that names each ticked row.
pub const SELECTED: &str = "id";
const ALL: &str = "all";

/// Around a table whose rows begin with a [`tick`]. Without `act` it is only the table.
#[component]
pub fn Selection(
    /// The words of the button, and the page that it leads to.
    act: Option<(String, String)>,
    #[prop(optional)] hidden: Vec<(&'static str, String)>,
    children: Children,
) -> impl IntoView {
    let Some((label, url)) = act else { return children.render() };
    view! {
        <form class="selection" action=url>
            {hidden_inputs(hidden)}
            {children.render()}
            <div class="with-selected"><span>{t!("selected-with")}</span> <button class="button">{label}</button></div>
        </form>
    }
}

/// Its heading ticks every row of the page, or none.
pub fn tick_column() -> Column {
    let request = expect_context::<Request>();
    let (words, all) =
        if are_all_ticked() { (t!("select-none"), "") } else { (t!("select-all"), "true") };
    Column::text(words).sortable(urls::with(&request.url, ALL, all), None)
}

pub fn tick(id: &str, name: &str) -> AnyView {
    let (id, label) = (id.to_owned(), t!("select-named", name = name));
    view! {
        <td class="tick">
            <input type="checkbox" name=SELECTED value=id checked=are_all_ticked() aria-label=label />
        </td>
    }
}

fn are_all_ticked() -> bool {
    expect_context::<Request>().query(ALL) == Some(true)
}
