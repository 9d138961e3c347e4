//! The form that narrows the lines and picks their columns. It only changes the address.

use platform_pages::{prelude::*, ui::any_or};
use strum::IntoEnumIterator;
use usage::bills::{Dimension, Field, LineFilter};

use super::scope::{Scope, group_name};

const LISTED: [Dimension; 7] = [
    Dimension::Product,
    Dimension::PayMode,
    Dimension::TransactionType,
    Dimension::Payment,
    Dimension::Region,
    Dimension::Project,
    Dimension::Day,
];

pub fn chosen_columns(request: &Request, filter: &LineFilter) -> Vec<Field> {
    let query = urls::query_of(&request.url);
    let is_named =
        |wanted: &str| query.iter().any(|(name, value)| name == "column" && value == wanted);
    let chosen: Vec<Field> =
        Field::iter().filter(|field| is_named("all") || is_named(&field.to_string())).collect();
    if chosen.is_empty() { usual_columns(filter) } else { chosen }
}

/// Of the usual columns a phone shows only the first two and the net. Chosen ones all show.
pub fn wide_only_columns<'a>(fields: &'a [Field], filter: &LineFilter) -> &'a [Field] {
    match fields {
        [_, _, middle @ .., _] if fields == usual_columns(filter) => middle,
        _ => &[],
    }
}

fn usual_columns(filter: &LineFilter) -> Vec<Field> {
    use Field::*;
    match filter.customer {
        Some(_) => vec![SettledAt, Product, Instance, TransactionType, ListPrice, Voucher, Net],
        None => vec![SettledAt, Customer, Product, Instance, TransactionType, Net],
    }
}

pub async fn filter_form(visit: &Visit, scope: &Scope, fields: &[Field]) -> Result<AnyView> {
    let Visit { desk, actor, request } = visit;
    let Scope { connection, month, filter, .. } = scope;
    let current = |by| {
        filter.groups.get(&by).map(|name| urls::group_value(name).to_owned()).unwrap_or_default()
    };
    let mut lists = Vec::new();
    for by in LISTED {
        let mut names =
            desk.usage.bill_filter_choices(actor, connection, *month, filter.customer, by).await?;
        // A filter that this month has no line for must still show as set.
        names.extend(filter.groups.get(&by).filter(|name| !names.contains(name)).cloned());
        let named_choices =
            names.iter().map(|name| (urls::group_value(name).to_owned(), group_name(by, name)));
        let choices = any_or(named_choices);
        lists.push(view! { <Select name=by.into() label=named("dimension", by) choices initial=current(by) /> });
    }
    let columns = Field::iter().map(|field| {
        view! {
            <label>
                <input type="checkbox" name="column" value=field.to_string() checked=fields.contains(&field) />
                {named("field", field)}
            </label>
        }
    });
    let columns = columns.collect_view();
    let unfiltered = filter
        .groups
        .keys()
        .fold(request.url_with("page", ""), |url, by| urls::with(&url, by.into(), ""));
    let clear = (!filter.groups.is_empty())
        .then(|| view! { <a class="button quiet" href=unfiltered>{t!("lines-clear")}</a> });
    let form = view! {
        <form class="panel filters" action=scope.lines_url(&LineFilter::default()) aria-label=t!("lines-filters")>
            {filter.customer.map(|uin| view! { <input type="hidden" name="customer" value=uin.to_string() /> })}
            {lists}
            <TextField name="instance" label=t!("field-instance") initial=current(Dimension::Instance) />
            <details>
                <summary class="button">{t!("lines-columns", count = fields.len())} <Icon glyph=Glyph::Down /></summary>
                <div class="ticks" role="group" aria-label=t!("lines-columns", count = fields.len())>
                    {columns}
                    <a href=request.url_with("column", "all")>{t!("lines-columns-all")}</a>
                    <a href=request.url_with("column", "")>{t!("lines-columns-usual")}</a>
                </div>
            </details>
            <div class="form-actions">{clear} <button class="button primary">{t!("lines-apply")}</button></div>
        </form>
    };
    Ok(form.into_any())
}
