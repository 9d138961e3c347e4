use credit::allocations::{Preview, RECENT_DAYS};
use platform_pages::prelude::*;
use wording::{signed_usd, usd};

use super::{
    BeforeAndAfter,
    confirm::MoveCredit,
    form::{CreditForm, ReviewCredit},
    warnings,
};

#[component]
pub fn Review(form: CreditForm, preview: Preview, overdue: Option<Notice>) -> impl IntoView {
    let notices = Vec::from_iter(overdue.into_iter().chain(all_warnings(&preview)));
    let Preview { account, amount, reason, reviewed, .. } = preview;
    let (size, name) = (usd(amount.abs()), &account.name);
    let act = match (amount.is_negative(), reviewed.needs_approval) {
        (false, false) => t!("review-allocate", amount = size, name = name),
        (true, false) => t!("review-reclaim", amount = size, name = name),
        (false, true) => t!("review-ask-allocate", amount = size, name = name),
        (true, true) => t!("review-ask-reclaim", amount = size, name = name),
    };
    let cancel_url = form.account_url();
    let mut fields = form.hidden_fields();
    fields.extend([("amount", form.amount), ("reason", form.reason)]);
    let back_fields = [fields.clone(), vec![("go_back", true.to_string())]].concat();
    fields.extend([
        ("earlier_allocations", reviewed.earlier_allocations.to_string()),
        ("leaves_nothing", reviewed.leaves_nothing.to_string()),
        ("needs_approval", reviewed.needs_approval.to_string()),
    ]);
    let whom = format!("{} · {}", account.name, account.uin);

    view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">
                <Fact label=named("tier", account.tier)>{whom}</Fact>
                <Fact label=t!("change")><strong>{signed_usd(amount)}</strong></Fact>
                <Fact label=t!("reason")>{reason}</Fact>
            </dl>
            <BeforeAndAfter before=account.credit change=amount />
            <Notices notices />
            <FormActions cancel_url>
                <Form action=ReviewCredit::PATH hidden=back_fields>
                    <button class="button">{t!("back")}</button>
                </Form>
                <Form action=MoveCredit::PATH hidden=fields>
                    <button class=if reviewed.leaves_nothing { "button danger" } else { "button primary" }>{act}</button>
                </Form>
            </FormActions>
        </FormCard>
    }
}

fn all_warnings(preview: &Preview) -> Vec<Notice> {
    let warning = |title, detail| Notice::new(Tone::Warning, title).detail(detail);
    let all = [
        preview.reviewed.leaves_nothing.then(|| warnings::leaves_nothing(&preview.account)),
        preview.account.is_suspended.then(warnings::suspended),
        preview.short_pool.map(warnings::short_pool),
        preview.has_open_allocation.then(|| warning(t!("review-open"), t!("review-open-detail"))),
        preview
            .has_waiting_allocation
            .then(|| warning(t!("review-waiting"), t!("approval-other-open-detail"))),
        preview
            .repeats_recent
            .then(|| warning(t!("review-repeat", days = RECENT_DAYS), t!("review-repeat-detail"))),
        preview.triggers_top_up.then(|| warning(t!("review-top-up"), t!("review-top-up-detail"))),
        (!preview.is_fresh).then(|| warnings::stale(&preview.account)),
        preview.need.map(warnings::needs_approval),
    ];
    all.into_iter().flatten().collect()
}
