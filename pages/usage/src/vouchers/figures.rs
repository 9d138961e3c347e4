//! The figures above a list of vouchers, read live.

use model::Amount;
use platform_pages::{live::unanswered, prelude::*};
use wording::{count, usd};

pub fn stat(label: String, amount: Option<Amount>, note: String) -> AnyView {
    view! { <Stat label values=Vec::from_iter(amount.map(usd))>{note}</Stat> }
}

pub async fn pool(visit: &Visit, connection: &str) -> Result<AnyView> {
    figures(
        visit.desk.usage.voucher_pool(&visit.actor, connection).await,
        t!("voucher-pool-unread"),
        |pool| {
            view! {
                <div class="stats">
                    {stat(t!("voucher-pool"), pool.total, t!("overview-total-note"))}
                    {stat(t!("voucher-pool-remaining"), pool.remaining, t!("voucher-pool-remaining-note"))}
                    <Stat label=t!("vouchers-issued") values=Vec::from_iter(pool.issued.map(count))>{t!("vouchers-issued-note")}</Stat>
                </div>
            }
        },
    )
}

pub async fn billing_quota(visit: &Visit, connection: &str) -> Result<AnyView> {
    figures(
        visit.desk.usage.billing_quota(&visit.actor, connection).await,
        t!("own-quota-unread"),
        |quota| {
            let frozen = quota.frozen();
            let notices = [
                quota.is_suspended.then(|| Notice::new(Tone::Bad, t!("own-quota-suspended"))),
                quota
                    .total
                    .or(quota.remaining)
                    .is_none()
                    .then(|| Notice::new(Tone::Neutral, t!("own-quota-blank"))),
            ];
            view! {
                <Notices notices=Vec::from_iter(notices.into_iter().flatten()) />
                <div class="stats">
                    {stat(t!("credit-available"), quota.remaining, t!("credit-available-note"))}
                    {stat(t!("credit-total"), quota.total, t!("own-quota-total-note"))}
                    {stat(t!("balance-frozen"), frozen, t!("own-quota-frozen-note"))}
                    {stat(t!("vouchers-remaining"), quota.vouchers, t!("overview-remaining-note"))}
                </div>
            }
        },
    )
}

pub(crate) fn figures<T>(
    outcome: Result<T>,
    unread: String,
    show: impl FnOnce(T) -> AnyView,
) -> Result<AnyView> {
    match outcome {
        Err(Error::Vendor(failure)) => {
            Ok(view! { <div class="panel">{unanswered(unread, &failure)}</div> })
        }
        outcome => outcome.map(show),
    }
}
