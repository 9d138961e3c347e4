//! What requesters and approvers alike are told before credit moves.

use credit::allocations::RECENT_DAYS;
use customers::Account;
use model::{Amount, Tier};
use platform_pages::prelude::*;
use wording::{in_words, usd, zoned_minute};
use workflow::approvals::Need;

pub fn leaves_nothing(account: &Account) -> Notice {
    let detail = match account.tier {
        Tier::Customer => t!("review-leaves-nothing-detail"),
        Tier::SubReseller => t!("pool-leaves-nothing-detail"),
    };
    Notice::new(Tone::Bad, t!("review-leaves-nothing", name = &account.name)).detail(detail)
}

pub fn suspended() -> Notice {
    Notice::new(Tone::Warning, t!("suspended")).detail(t!("suspended-detail"))
}

pub fn rows_leave_nothing(count: usize) -> Notice {
    Notice::new(Tone::Bad, t!("batch-leaves-nothing", count = count))
        .detail(t!("review-leaves-nothing-detail"))
}

pub fn short_pool(left: Amount) -> Notice {
    Notice::new(Tone::Warning, t!("review-short-pool", left = usd(left)))
        .detail(t!("review-short-pool-detail"))
}

pub fn stale(account: &Account) -> Notice {
    let detail = match account.credit {
        Some(_) => t!("review-stale-detail", time = zoned_minute(account.credit_read_at)),
        None => t!("review-stale-unknown"),
    };
    Notice::new(Tone::Warning, t!("review-stale")).detail(detail)
}

pub fn needs_approval(need: Need) -> Notice {
    Notice::new(Tone::Neutral, t!("review-needs-approval")).detail(named("need", need))
}

/// `None` without any names.
pub fn repeated(names: &[String]) -> Option<Notice> {
    let title = t!("review-repeated", count = names.len(), days = RECENT_DAYS);
    let notice = Notice::new(Tone::Warning, title).detail(in_words(names));
    (!names.is_empty()).then(|| notice.detail(t!("review-repeat-detail")))
}
