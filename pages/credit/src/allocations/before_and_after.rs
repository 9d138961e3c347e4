use model::{Amount, Credit};
use platform_pages::prelude::*;
use wording::usd_or_dash;

#[component]
pub fn BeforeAndAfter(before: Option<Credit>, change: Amount) -> impl IntoView {
    let after = before.and_then(|credit| credit.after(change).ok());
    let row = |label: String, part: fn(Credit) -> Amount| {
        view! {
            <tr>
                <th scope="row">{label}</th>
                <td class="number">{usd_or_dash(before.map(part))}</td>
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
    view! { <div class="panel"><Table label=t!("credit") columns>{rows}</Table></div> }
}
