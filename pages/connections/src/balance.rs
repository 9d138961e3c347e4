use connections::{Balance, MirroredBalance};
use model::Amount;
use platform_pages::prelude::*;
use wording::{ago, usd, vendor_small_print, zoned_minute};

/// `note` says what the balance means for this kind of account.
pub fn balance_panel(balance: MirroredBalance, note: String) -> AnyView {
    let now = expect_context::<Request>().site.desk.now();
    let is_not_permitted = balance.is_not_permitted();
    let is_unread = balance.latest.is_none() && balance.failure.is_none();
    let trouble = balance.failure.map(|failure| {
        let words = if is_not_permitted {
            t!("balance-not-permitted")
        } else {
            format!("{} {}", t!("balance-failed"), named("cause", failure.cause))
        };
        view! { <p class="summary">{words} <small>{vendor_small_print(&failure)}</small></p> }
    });
    let figures = balance.latest.map(|(balance, read_at)| {
        view! {
            <div class="balance">
                <strong>{usd(balance.available)}</strong>
                <small title=zoned_minute(read_at)>{t!("updated", ago = ago(read_at, now))}</small>
            </div>
            <dl class="facts">{details(balance)}</dl>
        }
    });
    let unread = is_unread.then(|| view! { <p class="summary" data-busy>{t!("updating")}</p> });
    view! {
        <Panel title=t!("balance")>
            <div id="balance" data-live>{figures} {trouble} {unread}</div>
            <p class="summary"><small>{note}</small></p>
        </Panel>
    }
}

/// Only those that add something to the balance itself.
fn details(balance: Balance) -> AnyView {
    let unless = |amount: Option<Amount>, usual| amount.filter(|&amount| amount != usual);
    let facts = [
        (t!("balance-credit-available"), unless(balance.credit_available, balance.available)),
        (t!("balance-limit"), unless(balance.credit_limit, Amount::ZERO)),
        (t!("balance-frozen"), unless(balance.frozen, Amount::ZERO)),
        (t!("balance-overdue"), unless(balance.overdue, Amount::ZERO)),
    ];
    facts
        .map(|(label, amount)| amount.map(|amount| view! { <Fact label>{usd(amount)}</Fact> }))
        .into_any()
}
