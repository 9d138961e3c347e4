//! The quotas that are nearly used up, as the background work last found them.

use std::cmp::Reverse;

use connections::Connection;
use platform_pages::prelude::*;
use resources::quotas::{PRESSURE_PERCENT, Pressure, Quota, percent_used};
use wording::{ago, translated, zoned_minute};

use super::describe::{place_of, use_cells, use_columns, with_quota_columns};

pub const PRESSURE_TABLE: &str = "pressure";

type Readings = Vec<(Connection, Pressure)>;

#[page(PRESSURE)]
async fn pressure(visit: Visit) -> Result<Page> {
    let readings = visit.desk.resources.quota_pressure(&visit.actor).await?;
    if visit.wants_export(PRESSURE_TABLE) {
        return export_pressure(&visit, readings);
    }
    let subtitle = t!("pressure-intro", percent = PRESSURE_PERCENT).into_any();
    let content = pressure_list(&visit, readings);
    let body = view! {
        <PageHeader title=t!("section-pressure") subtitle>
            <Form action=RefreshPressure::PATH>
                <button class="button"><Icon glyph=Glyph::Refresh /> {t!("refresh")}</button>
            </Form>
        </PageHeader>
        <div class="panel">{content}</div>
    };
    Ok(Page::new(t!("section-pressure"), body))
}

pub fn pressure_list(visit: &Visit, readings: Readings) -> AnyView {
    let is_unread = |one: &Pressure| one.read_at.is_none() && one.failure.is_none();
    let is_busy = readings.iter().any(|(_, one)| is_unread(one));
    let is_whole = readings
        .iter()
        .all(|(_, one)| one.read_at.is_some() && one.failure.is_none() && one.unpermitted == 0);
    let notices: Vec<Notice> = readings.iter().flat_map(gaps).collect();
    let notices =
        (!notices.is_empty()).then(|| view! { <div class="inset"><Notices notices /></div> });
    let oldest = readings.iter().map(|(_, one)| one.read_at).min().flatten();
    let updated = oldest.map(|at| view! { <p class="footnote" title=zoned_minute(at)>{t!("updated", ago = ago(at, visit.desk.now()))}</p> });
    let has_several = readings.len() > 1;
    let mut columns = vec![Column::text(t!("quota")), Column::text(t!("quota-place"))];
    columns.extend(use_columns());
    let rows = visit.page_of(fullest_first(readings)).map(|(connection, quota)| {
        let product = Some(translated(&quota.product_name)).filter(|name| !quota.name.starts_with(name));
        view! {
            <tr>
                <th scope="row"><a href=urls::quota(&connection, &quota)>{quota.name.clone()}</a> <small>{product}</small></th>
                <td>{place_of(&quota)} <small>{has_several.then(|| connection.clone())}</small></td>
                {use_cells(&quota)}
            </tr>
        }
    });
    let title = match (is_whole, is_busy) {
        (true, _) => t!("pressure-none", percent = PRESSURE_PERCENT),
        (false, true) => t!("pressure-reading"),
        (false, false) => t!("pressure-unknown"),
    };
    view! {
        <div id="pressure" data-live>
            <span data-busy=is_busy></span>
            {notices}
            <PagedTable label=t!("section-pressure") columns rows export=PRESSURE_TABLE><Empty title /></PagedTable>
            {updated}
        </div>
    }
}

pub fn export_pressure(visit: &Visit, readings: Readings) -> Result<Page> {
    let sheet = Sheet::<(String, Quota)>::of(fullest_first(readings))
        .text(t!("connection"), |(name, _)| name.clone());
    visit.export("quota-pressure", with_quota_columns(sheet, |(_, quota)| quota))
}

fn fullest_first(readings: Readings) -> Vec<(String, Quota)> {
    let of_one = |(connection, one): (Connection, Pressure)| {
        one.pressed.into_iter().map(move |quota| (connection.name.clone(), quota))
    };
    let mut all: Vec<_> = readings.into_iter().flat_map(of_one).collect();
    all.sort_by_key(|(_, quota)| Reverse(percent_used(quota)));
    all
}

/// What the list may be missing.
fn gaps((Connection { name, .. }, pressure): &(Connection, Pressure)) -> Vec<Notice> {
    let failed = pressure.failure.as_ref().map(|failure| {
        Notice::new(Tone::Warning, t!("pressure-stale", name = name)).because(failure)
    });
    let unpermitted = (pressure.unpermitted > 0).then(|| {
        Notice::new(
            Tone::Neutral,
            t!("pressure-unpermitted", name = name, count = pressure.unpermitted),
        )
    });
    failed.into_iter().chain(unpermitted).collect()
}

#[action]
async fn refresh_pressure() -> Submitted {
    submit(Draft::posted(urls::PRESSURE), async |Visit { desk, actor, .. }| {
        let has_ended = desk.resources.refresh_quota_pressure(&actor).await?;
        let slow = (!has_ended).then(|| Notice::new(Tone::Neutral, t!("refresh-slow")));
        Ok(Next::Page(urls::PRESSURE.to_owned(), slow))
    })
    .await
}
