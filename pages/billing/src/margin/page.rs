use billing::margin::{Figures, Margin, View};
use connections::runs::Part;
use model::{Cash, Cause, Month, Uin, VendorFailure};
use platform_pages::{
    freshness::{List, Updated},
    prelude::*,
    ui::{Tabs, options},
};
use strum::IntoEnumIterator;
use usage_pages::bills::month_picker;
use wording::{cash_sums, month_name};

use super::{table, table::share};

#[page(latest_margin)]
async fn latest(visit: Visit) -> Result<Page> {
    let connection: String = visit.path("connection")?;
    Ok(Page::Moved(urls::margin(&connection, Month::last_closed(visit.desk.now()))))
}

#[page(margin)]
async fn margin(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (connection, month): (String, Month) = (visit.path("connection")?, visit.path("month")?);
    let only: Option<Uin> = request.query("customer");
    let views =
        Vec::from_iter(View::iter().filter(|view| only.is_none() || *view != View::Customer));
    let view = request.query("by").filter(|view| views.contains(view)).unwrap_or(views[0]);
    let customer = match only {
        Some(uin) => Some(desk.customers.customer(actor, &connection, uin).await?),
        None => None,
    };
    let margin = desk.billing.margin(actor, &connection, month, only, view).await?;
    if let Some(file) =
        table::wanted_export(&visit, &format!("{connection}-{month}"), &margin, view)
    {
        return file;
    }

    let freshness = desk.connections.freshness(actor, &connection, Part::Costs(month)).await?;
    let updated = view! {
        <Updated connection=connection.clone() read_at=margin.cost_read_at running=freshness.running month list=List::Costs />
    };
    let picker = month_picker(month, |month| urls::margin(&connection, month));
    let header = view! { <PageHeader title=t!("section-margin")>{updated} {picker}</PageHeader> };
    let whose = customer.map(|customer| {
        view! { <p class="editable"><strong>{customer.name}</strong> <a href=urls::margin(&connection, month)>{t!("customers-show-all")}</a></p> }
    });
    let notices = notices(&margin, freshness.failure.as_ref(), month);
    let choices = options("margin-by", &views);
    let stats = stats(&margin.totals);
    let Margin { rows, unowned, .. } = margin;
    let (rows, unowned) =
        (table::rows(&visit, &connection, (month, only), view, rows), table::unowned(unowned));
    let body = view! {
        {header} {whose}
        <div id="margin" class="stack" data-live>
            <Notices notices /> {stats}
            <Tabs label=t!("margin") parameter="by" choices current=view.to_string() />
            {rows} {unowned}
        </div>
    };
    Ok(Page::new(format!("{} · {}", t!("margin"), month_name(month)), body))
}

fn notices(margin: &Margin, failure: Option<&VendorFailure>, month: Month) -> Vec<Notice> {
    let warning = |title, detail| Notice::new(Tone::Warning, title).detail(detail);
    let cost = match (margin.cost_read_at, failure) {
        (None, Some(failure)) if failure.cause == Cause::NotPermitted => {
            Some(warning(t!("cost-unknown"), t!("cost-not-permitted")).caused_by(failure))
        }
        (None, Some(failure)) => {
            Some(Notice::new(Tone::Warning, t!("cost-unknown")).because(failure))
        }
        (None, None) => Some(warning(t!("cost-unknown"), t!("cost-unread"))),
        (Some(_), Some(failure)) => {
            Some(Notice::new(Tone::Warning, t!("cost-stale")).because(failure))
        }
        (Some(read_at), None) => {
            month.is_open(read_at).then(|| Notice::new(Tone::Neutral, t!("cost-provisional")))
        }
    };
    let (below, incomplete) = (margin.customers_below_cost, margin.incomplete_bills);
    let all = [
        cost,
        (incomplete > 0).then(|| {
            warning(t!("margin-incomplete", count = incomplete), t!("margin-incomplete-detail"))
        }),
        (below > 0).then(|| Notice::new(Tone::Bad, t!("margin-below", count = below))),
        (!margin.unowned.is_empty()).then(|| {
            let amount = cash_sums(&margin.unowned_totals());
            Notice::new(Tone::Warning, t!("margin-unowned", amount = amount))
        }),
    ];
    all.into_iter().flatten().collect()
}

fn stats(totals: &[Figures]) -> AnyView {
    let values = |part: fn(&Figures) -> Option<Cash>| {
        let known = Vec::from_iter(totals.iter().filter_map(part).map(|cash| cash.to_string()));
        if known.is_empty() && !totals.is_empty() { vec![t!("unknown")] } else { known }
    };
    let (revenue, cost, margin) =
        (values(|one| one.revenue), values(|one| one.cost), values(|one| one.margin));
    let shares = Vec::from_iter(totals.iter().filter_map(share));
    let uncosted = Vec::from_iter(totals.iter().filter_map(table::left_out));
    let note = [shares, uncosted].concat().join(" · ");
    view! {
        <div class="stats">
            <Stat label=t!("revenue") values=revenue>{t!("revenue-note")}</Stat>
            <Stat label=t!("cost") values=cost>{t!("cost-note")}</Stat>
            <Stat label=t!("margin") values=margin>{note}</Stat>
        </div>
    }
}
