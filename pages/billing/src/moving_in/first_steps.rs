//! The checklist that leads a new installation to its first invoice.

use billing::moving_in::FirstStep;
use platform_pages::prelude::*;

pub async fn first_steps(visit: &Visit) -> Result<Option<AnyView>> {
    let steps = visit.desk.billing.first_steps(&visit.actor).await?;
    if steps.is_empty() {
        return Ok(None);
    }
    let steps = steps.into_iter().map(|(step, is_done)| {
        let (tone, label) = match step {
            _ if is_done => (Tone::Good, t!("step-done")),
            FirstStep::OpenItems => (Tone::Neutral, t!("step-optional")),
            _ => (Tone::Neutral, t!("step-to-do")),
        };
        let (title, url) = (named("first-step", step), url_of(step));
        let may_open = visit.may_open(url);
        let title = if may_open {
            view! { <a href=url>{title}</a> }
        } else {
            title.into_any()
        };
        let detail = (!is_done).then(|| {
            let detail = if may_open {
                named("first-step-detail", step)
            } else {
                t!("first-step-for-admin")
            };
            view! { <p>{detail}</p> }
        });
        view! { <li><Badge tone label /> <div><strong>{title}</strong> {detail}</div></li> }
    });
    let steps = steps.collect_view();
    Ok(Some(view! { <Panel title=t!("first-steps")><ol class="checklist">{steps}</ol></Panel> }))
}

fn url_of(step: FirstStep) -> &'static str {
    match step {
        FirstStep::Connection => urls::NEW_CONNECTION,
        FirstStep::Business => urls::BUSINESS,
        FirstStep::Companies => urls::IMPORT_COMPANIES,
        FirstStep::Prices => urls::IMPORT_PRICES,
        FirstStep::OpenItems => urls::IMPORT_OPEN_ITEMS,
        FirstStep::Close => urls::LATEST_CLOSE,
    }
}
