//! What the pages of a customer and of a sub-reseller have in common.

use credit::allocations::Direction;
use customers::Account;
use model::{Credit, Permission};
use platform_pages::prelude::*;
use wording::usd;

use super::outcome;

/// How the allocation that the address names stands now.
pub async fn followed_allocation(
    visit: &Visit,
    connection: &str,
    account: &Account,
) -> Result<Option<Notice>> {
    let Some(id) = visit.request.query::<String>("allocation") else { return Ok(None) };
    let allocation = visit.desk.credit.allocation(&visit.actor, connection, &id).await?;
    Ok((allocation.uin == account.uin).then(|| outcome(&allocation)))
}

pub fn credit_actions(visit: &Visit, connection: &str, account: &Account) -> Option<AnyView> {
    let url = |direction| urls::move_credit(connection, account.tier, account.uin, direction);
    (visit.actor.can(Permission::MoveCredit) && !account.is_former).then(|| {
        view! {
            <a class="button" href=url(Direction::Reclaim) data-dialog>
                <Icon glyph=Glyph::Minus /> {t!("credit-reclaim")}
            </a>
            <a class="button primary" href=url(Direction::Add) data-dialog>
                <Icon glyph=Glyph::Plus /> {t!("credit-allocate")}
            </a>
        }
    })
}

/// `meter` shows the share that is used.
pub fn credit_stats(credit: Option<Credit>, meter: AnyView) -> AnyView {
    let used = credit.and_then(Credit::used);
    let [available, used, total] =
        [credit.map(|credit| credit.available), used, credit.map(|credit| credit.total)]
            .map(|amount| Vec::from_iter(amount.map(usd)));
    view! {
        <Stat label=t!("credit-available") values=available>{t!("credit-available-note")}</Stat>
        <Stat label=t!("credit-used") values=used>{meter}</Stat>
        <Stat label=t!("credit-total") values=total>{t!("credit-total-note")}</Stat>
    }
}
