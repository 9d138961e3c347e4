use connections::runs::Part;
use customers::{
    Standing,
    sub_resellers::{PartnerRole, SubReseller},
};
use model::{Paging, Permission, Tier};
use platform_pages::{
    freshness::{List, Stale, Updated, is_first_sync},
    prelude::*,
    ui::Filters,
};
use wording::{DASH, count, usd_or_dash};

use crate::{CreditMeter, CustomerCell, FIND};

const TABLE: &str = "sub-resellers";

#[page(sub_resellers)]
async fn list(visit: Visit) -> Result<Page> {
    let (Visit { desk, actor, request }, connection) =
        (&visit, visit.path::<String>("connection")?);
    let (search, paging) = (request.query_text(FIND), visit.paging_of(TABLE, Paging::DEFAULT_SIZE));
    let found = desk.customers.sub_resellers(actor, &connection, &search, paging).await?;
    if visit.wants_export(TABLE) {
        return visit.export(&format!("sub-resellers-{connection}"), sheet(found));
    }
    let freshness = desk.connections.freshness(actor, &connection, Part::SubResellers).await?;
    let role = desk.customers.partner_role(actor, &connection).await?;
    let is_distributor = PartnerRole::may_have_sub_resellers(role);

    let is_busy = is_first_sync(&freshness);
    let (title, detail) = match role {
        _ if is_busy => (t!("updating"), String::new()),
        Some(role) if !is_distributor => (
            t!("sub-resellers-not-distributor", role = named("partner-role", role)),
            t!("advice-distributor"),
        ),
        _ if freshness.read_at.is_none() => (t!("sub-resellers-unread"), String::new()),
        _ if search.is_empty() => (t!("sub-resellers-none"), t!("sub-resellers-none-detail")),
        _ => (t!("nothing-matches"), String::new()),
    };
    let filters = (found.total > 0 || !search.is_empty()).then(|| {
        view! { <Filters><TextField name=FIND label=t!("find") kind="search" initial=search /></Filters> }
    });
    let onboarding = is_distributor.then(|| {
        let invite = actor.can(Permission::EditCustomers).then(|| {
            let url = urls::invite(&connection, Tier::SubReseller);
            view! { <a class="button primary" href=url data-dialog>{named("invite", Tier::SubReseller)}</a> }
        });
        view! { <a class="button" href=urls::onboarding(&connection)>{named("applicants", Tier::SubReseller)}</a> {invite} }
    });
    let columns = vec![
        Column::text(named("tier", Tier::SubReseller)),
        Column::text(t!("remark")).wide_only(),
        Column::number(t!("section-customers")).wide_only(),
        Column::text(t!("credit-used")).wide_only(),
        Column::number(t!("credit-available")),
        Column::number(t!("credit-total")),
    ];
    let rows = found.map(|one| row(one, &connection));
    let body = view! {
        <PageHeader title=t!("section-sub-resellers")>
            <Updated connection read_at=freshness.read_at running=freshness.running list=List::SubResellers />
            {onboarding}
        </PageHeader>
        {filters}
        <div id="sub-resellers" class="stack" data-live>
            <Stale failure=freshness.failure />
            <div class="panel" data-busy=is_busy>
                <PagedTable label=t!("section-sub-resellers") columns rows export=TABLE><Empty title detail /></PagedTable>
            </div>
        </div>
    };
    Ok(Page::new(t!("section-sub-resellers"), body))
}

fn row(SubReseller { account, remark, customers, .. }: SubReseller, connection: &str) -> AnyView {
    let (credit, url) = (account.credit, urls::account(connection, account.tier, account.uin));
    let former =
        account.is_former.then(|| view! { <Badge tone=Tone::Neutral label=t!("filter-former") /> });
    view! {
        <tr>
            <CustomerCell name=account.name uin=account.uin url>{former}</CustomerCell>
            <td class="wide-only muted">{remark}</td>
            <td class="number wide-only">{customers.map_or_else(|| DASH.to_owned(), count)}</td>
            <td class="wide-only"><CreditMeter credit standing=Standing::Good /></td>
            <td class="number">{usd_or_dash(credit.map(|credit| credit.available))}</td>
            <td class="number">{usd_or_dash(credit.map(|credit| credit.total))}</td>
        </tr>
    }
}

fn sheet(found: model::Page<SubReseller>) -> Sheet<'static, SubReseller> {
    Sheet::<SubReseller>::of(found)
        .text(t!("column-uin"), |one| one.account.uin)
        .text(named("tier", Tier::SubReseller), |one| one.account.name.clone())
        .text(t!("remark"), |one| one.remark.clone())
        .text(t!("status"), |one| {
            if one.account.is_former { t!("filter-former") } else { t!("sub-reseller-current") }
        })
        .number(t!("section-customers"), |one| one.customers)
        .usd(t!("credit-available"), |one| one.account.credit.map(|credit| credit.available))
        .usd(t!("credit-total"), |one| one.account.credit.map(|credit| credit.total))
        .usd(t!("voucher-pool-remaining"), |one| one.voucher_remaining)
        .usd(t!("voucher-pool"), |one| one.voucher_total)
}
