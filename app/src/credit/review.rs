use desk::credit::Preview;
use leptos::{prelude::*, server_fn::ServerFn};
use model::{Amount, Credit};

use super::{
    confirm::MoveCredit,
    form::{CreditForm, ReviewCredit},
};
use crate::{
    text::{signed_usd, t, usd, usd_or_dash, zoned_minute},
    ui::{Column, Fact, Form, FormActions, FormCard, Notices, Table},
    urls,
    web::{Notice, Tone},
};

#[component]
pub fn Review(form: CreditForm, preview: Preview) -> impl IntoView {
    let notices = warnings(&preview);
    let Preview { customer, amount, reason, after, reviewed, .. } = preview;
    let act = if amount.is_negative() {
        t!("review-reclaim", amount = usd(amount.abs()), name = &customer.name)
    } else {
        t!("review-allocate", amount = usd(amount), name = &customer.name)
    };
    let row = |label: String, part: fn(Credit) -> Amount| {
        view! {
            <tr>
                <th scope="row">{label}</th>
                <td class="number">{usd_or_dash(customer.credit.map(part))}</td>
                <td class="number"><strong>{usd_or_dash(after.map(part))}</strong></td>
            </tr>
        }
    };
    let rows = [
        row(t!("credit-available"), |credit| credit.available),
        row(t!("credit-total"), |credit| credit.total),
    ];
    let columns = vec![
        Column::text(t!("credit")),
        Column::number(t!("review-before")),
        Column::number(t!("review-after")),
    ];
    let cancel_url = urls::customer(&form.connection, form.uin);
    let mut fields = form.hidden_fields();
    fields.extend([("amount", form.amount), ("reason", form.reason)]);
    let back_fields = [fields.clone(), vec![("go_back", true.to_string())]].concat();
    fields.extend([
        ("earlier_allocations", reviewed.earlier_allocations.to_string()),
        ("leaves_nothing", reviewed.leaves_nothing.to_string()),
    ]);
    let whom = format!("{} · {}", customer.name, customer.uin);

    view! {
        <FormCard title=t!("review-title")>
            <dl class="facts review">
                <Fact label=t!("customer")>{whom}</Fact>
                <Fact label=t!("change")><strong>{signed_usd(amount)}</strong></Fact>
                <Fact label=t!("reason")>{reason}</Fact>
            </dl>
            <div class="panel"><Table label=t!("credit") columns>{rows}</Table></div>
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

fn warnings(preview: &Preview) -> Vec<Notice> {
    let warning = |title, detail| Notice::new(Tone::Warning, title).detail(detail);
    let name = &preview.customer.name;
    let read_at = preview.customer.credit.map(|_| zoned_minute(preview.customer.credit_read_at));
    let all = [
        preview.reviewed.leaves_nothing.then(|| {
            Notice::new(Tone::Bad, t!("review-leaves-nothing", name = name))
                .detail(t!("review-leaves-nothing-detail"))
        }),
        preview.short_pool.map(|left| {
            warning(t!("review-short-pool", left = usd(left)), t!("review-short-pool-detail"))
        }),
        preview.has_open_allocation.then(|| warning(t!("review-open"), t!("review-open-detail"))),
        preview.repeats_recent.then(|| warning(t!("review-repeat"), t!("review-repeat-detail"))),
        (!preview.is_fresh).then(|| {
            let detail = read_at.map_or_else(
                || t!("review-stale-unknown"),
                |time| t!("review-stale-detail", time = time),
            );
            warning(t!("review-stale"), detail)
        }),
    ];
    all.into_iter().flatten().collect()
}
