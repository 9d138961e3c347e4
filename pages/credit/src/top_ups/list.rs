use credit::top_ups::Rule;
use customers_pages::CustomerCell;
use model::{Paging, Permission};
use platform::Marked;
use platform_pages::prelude::*;
use wording::{usd_or_dash, zoned_minute};

use super::{RuleStatus, describe_terms, export};

#[page(top_ups)]
async fn list(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, .. } = &visit;
    let connection: String = visit.path("connection")?;
    let paging = visit.paging_of("top-ups", Paging::DEFAULT_SIZE);
    let rules = desk.credit.top_up_rules(actor, &connection, paging).await?;
    let pause = desk.credit.top_up_pause(actor).await?;
    let (is_paused, mark) = (pause.is_some(), pause.mark());
    if visit.wants_export("top-ups") {
        return visit.export(&format!("top-ups-{connection}"), export::sheet(rules, is_paused));
    }

    let (needed, act) = if is_paused {
        (Permission::Approve, t!("top-ups-resume"))
    } else {
        (Permission::MoveCredit, t!("top-ups-pause"))
    };
    let hidden = vec![("connection", connection.clone()), ("is_paused", (!is_paused).to_string())];
    let switch = (actor.can(needed) && !actor.is_limited()).then(|| {
        view! { <Form action=PauseTopUps::PATH hidden mark><button class="button" class:primary=is_paused>{act}</button></Form> }
    });
    let paused = pause.map(|pause| {
        let detail = t!("top-ups-paused-detail", name = pause.by, time = zoned_minute(pause.since));
        Notice::new(Tone::Warning, t!("top-ups-paused")).detail(detail)
    });
    let columns = vec![
        Column::text(t!("customer")),
        Column::text(t!("rule-terms")),
        Column::text(t!("status")),
        Column::number(t!("credit-available")).wide_only(),
    ];
    let rows =
        rules.map(|rule| row(rule, &connection, is_paused, actor.can(Permission::MoveCredit)));
    let body = view! {
        <PageHeader title=t!("section-top-ups") subtitle=t!("top-ups-intro").into_any()>{switch}</PageHeader>
        <Notices notices=Vec::from_iter(paused) />
        <div class="panel">
            <PagedTable label=t!("section-top-ups") columns rows export="top-ups">
                <Empty title=t!("top-ups-none") detail=t!("top-ups-none-detail")>
                    <a class="button" href=urls::customers(&connection)>{t!("customers-show-all")}</a>
                </Empty>
            </PagedTable>
        </div>
    };
    Ok(Page::new(t!("section-top-ups"), body))
}

fn row(rule: Rule, connection: &str, is_paused: bool, can_edit: bool) -> AnyView {
    let Rule { uin, customer_name, terms, available, author, reason, .. } = rule.clone();
    let (url, label) =
        (urls::top_up_rule(connection, uin), t!("edit-named", name = &customer_name));
    let edit = (can_edit && !rule.awaits_approval)
        .then(|| view! { <a href=url aria-label=label data-dialog>{t!("edit")}</a> });
    view! {
        <tr>
            <CustomerCell name=customer_name uin url=urls::customer(connection, uin) />
            <td>
                <div class="editable"><div>{describe_terms(terms)} <small>{format!("{author} · {reason}")}</small></div> {edit}</div>
            </td>
            <td><RuleStatus rule is_paused /></td>
            <td class="number wide-only">{usd_or_dash(available)}</td>
        </tr>
    }
}

#[action]
async fn pause_top_ups(connection: String, is_paused: bool) -> Submitted {
    let url = urls::top_ups(&connection);
    submit(Draft::posted(&url), async |visit| {
        visit.desk.credit.set_top_ups_paused(&visit.actor, is_paused).await?;
        Ok(if is_paused { Next::to(&url) } else { Next::done(&url, t!("top-ups-resumed")) })
    })
    .await
}
