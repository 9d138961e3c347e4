//! A quota looks the same wherever it is listed.

use platform_pages::{prelude::*, ui::Meter};
use resources::quotas::{Quota, can_apply_for, is_pressed, percent_used};
use tables::Value;
use wording::{DASH, count, translated};

/// An entitlement's limit is a yes or a no.
pub fn figure(value: Option<i64>, is_entitlement: bool) -> String {
    match value {
        None => DASH.to_owned(),
        Some(0) if is_entitlement => t!("no"),
        Some(_) if is_entitlement => t!("yes"),
        Some(number @ ..0) => number.to_string(),
        Some(number) => count(number),
    }
}

pub fn figure_cell(value: Option<i64>, is_entitlement: bool) -> Value {
    if is_entitlement { value.map(|_| figure(value, true)).into() } else { value.into() }
}

/// Its project, or else its region.
pub fn place_of(quota: &Quota) -> String {
    match (quota.project_id.is_empty(), quota.region_id.is_empty()) {
        (false, _) => quota.project_name.clone(),
        (true, false) => translated(&quota.region_name),
        (true, true) => t!("all-regions"),
    }
}

pub fn use_columns() -> [Column; 2] {
    [Column::text(t!("quota-use")).wide_only(), Column::number(t!("quota-used-of-limit"))]
}

pub fn use_cells(quota: &Quota) -> AnyView {
    let meter = percent_used(quota).map(|percent| {
        let tone = match percent {
            100 => Tone::Bad,
            _ if is_pressed(quota) => Tone::Warning,
            _ => Tone::Neutral,
        };
        view! { <Meter percent tone /> }
    });
    view! {
        <td class="wide-only">{meter}</td>
        <td class="number used" class:pressed=is_pressed(quota)>{used_of_limit(quota)}</td>
    }
}

pub fn used_of_limit(quota: &Quota) -> String {
    let limit = figure(quota.limit, quota.is_entitlement);
    if quota.is_entitlement {
        return limit;
    }
    format!("{} / {limit} {}", figure(quota.used, false), quota.unit).trim_end().to_owned()
}

/// For a form that is about this quota.
pub fn facts(quota: &Quota) -> AnyView {
    let (name, place, standing) = (quota.name.clone(), place_of(quota), used_of_limit(quota));
    let of = if quota.project_id.is_empty() { t!("dimension-region") } else { t!("project") };
    let now = if quota.is_entitlement { t!("quota-held") } else { t!("quota-used-of-limit") };
    view! {
        <dl class="facts review">
            <Fact label=t!("quota")><strong>{name}</strong></Fact>
            <Fact label=of>{place}</Fact>
            <Fact label=now>{standing}</Fact>
        </dl>
    }
}

pub fn apply_link(connection: &str, quota: &Quota) -> Option<AnyView> {
    let words =
        if quota.is_entitlement { t!("quota-apply-entitlement") } else { t!("quota-apply") };
    let label =
        t!("quota-apply-named", action = &words, name = &quota.name, place = place_of(quota));
    let url = urls::apply_for_quota(connection, quota);
    can_apply_for(quota).then(|| view! { <a href=url aria-label=label data-dialog>{words}</a> })
}

pub fn with_quota_columns<'a, T: 'a>(sheet: Sheet<'a, T>, quota: fn(&T) -> &Quota) -> Sheet<'a, T> {
    let sheet = sheet
        .text(t!("quota"), move |row| quota(row).name.clone())
        .text(t!("dimension-product"), move |row| translated(&quota(row).product_name))
        .text(t!("quota-place"), move |row| place_of(quota(row)));
    with_use_columns(sheet, quota)
}

pub fn with_use_columns<'a, T: 'a>(sheet: Sheet<'a, T>, quota: fn(&T) -> &Quota) -> Sheet<'a, T> {
    sheet
        .number(t!("quota-used"), move |row| quota(row).used)
        .number(t!("column-limit"), move |row| {
            figure_cell(quota(row).limit, quota(row).is_entitlement)
        })
        .text(t!("quota-unit"), move |row| quota(row).unit.clone())
        .number(t!("quota-percent"), move |row| percent_used(quota(row)).map(i64::from))
        .text(t!("id"), move |row| quota(row).key.clone())
}
