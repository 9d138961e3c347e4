use credit::batches::{BatchPreview, Draft as Upload};
use model::{Amount, Paging};
use platform_pages::{imports::problems_panel, prelude::*};
use wording::{count, credit::batch_name, signed_usd, usd, zoned_minute};

use super::{
    describe::{Totals, parent},
    preview_rows::rows_panel,
};
use crate::allocations::warnings;

pub fn preview(
    visit: &Visit,
    connection: &str,
    id: &str,
    Upload { file_name, preview }: Upload,
    overdue: Option<Notice>,
) -> Page {
    let (title, notices) =
        (batch_name(&file_name), [all_warnings(&preview), Vec::from_iter(overdue)].concat());
    let is_ready = preview.problems.is_empty();
    let confirm = is_ready.then(|| {
        let hidden = vec![
            ("connection", connection.to_owned()),
            ("id", id.to_owned()),
            ("mark", preview.mark()),
        ];
        let class = if preview.is_risky() { "button danger" } else { "button primary" };
        let act = act(&preview);
        view! { <Form action=ConfirmBatch::PATH hidden><button class=class>{act}</button></Form> }
    });
    let form_url = Draft::url_behind(id, &urls::new_batch(connection));
    let again = view! { <a class="button" class:primary=!is_ready href=form_url>{t!("batch-upload-again")}</a> };
    let problems = problems_panel(&preview.problems);
    let has_rows = !preview.rows.is_empty();
    let partial =
        preview.rows.iter().any(|row| row.amount.is_none()).then(|| t!("batch-partial-totals"));
    let net = Vec::from_iter(preview.added.checked_sub(preview.reclaimed).ok().map(signed_usd));
    let stats = has_rows.then(|| {
        view! {
            <div class="stats">
                <Stat label=t!("batch-rows") values=vec![count(preview.rows.len())]>{partial}</Stat>
                <Totals added=preview.added reclaimed=preview.reclaimed />
                <Stat label=t!("batch-net") values=net />
            </div>
        }
    });
    let rows = has_rows.then(|| rows_panel(preview, connection, visit.paging(Paging::MAX_SIZE)));
    let body = view! {
        <PageHeader title=title.clone() parent=parent(connection) subtitle=t!("batch-not-sent").into_any()>{again} {confirm}</PageHeader>
        <Notices notices />
        {problems} {stats} {rows}
    };
    Page::new(title, body)
}

fn act(preview: &BatchPreview) -> String {
    let (added, reclaimed, count) =
        (usd(preview.added), usd(preview.reclaimed), preview.rows.len());
    let act = match (preview.added, preview.reclaimed) {
        (_, Amount::ZERO) => t!("batch-add", amount = added, count = count),
        (Amount::ZERO, _) => t!("batch-reclaim", amount = reclaimed, count = count),
        _ => t!("batch-add-and-reclaim", added = added, reclaimed = reclaimed),
    };
    if preview.need.is_some() { t!("ask-for-approval", act = act) } else { act }
}

fn all_warnings(preview: &BatchPreview) -> Vec<Notice> {
    let warning = |title, detail| Notice::new(Tone::Warning, title).detail(detail);
    let emptied = preview.rows.iter().filter(|row| row.leaves_nothing()).count();
    let busy = preview.rows.iter().filter(|row| row.has_open_allocation).count();
    let repeat = preview.repeats.as_ref().map(|earlier| {
        let detail = t!(
            "batch-repeat-detail",
            who = &earlier.requester,
            name = batch_name(&earlier.file_name),
            time = zoned_minute(earlier.confirmed_at),
            state = named("batch-state", earlier.state),
        );
        warning(t!("batch-repeat"), detail)
    });
    let repeated =
        preview.rows.iter().filter(|row| row.is_repeat).filter_map(|row| row.name.clone());
    let repeat = repeat.or_else(|| warnings::repeated(&Vec::from_iter(repeated)));
    if !preview.problems.is_empty() {
        let problems = Notice::new(Tone::Bad, t!("batch-problems", count = preview.problems.len()))
            .detail(t!("batch-problems-detail"));
        return [Some(problems), repeat].into_iter().flatten().collect();
    }
    let all = [
        repeat,
        (emptied > 0).then(|| warnings::rows_leave_nothing(emptied)),
        preview.short_pool.map(warnings::short_pool),
        (busy > 0)
            .then(|| warning(t!("batch-open", count = busy), t!("approval-other-open-detail"))),
        preview.need.map(warnings::needs_approval),
    ];
    all.into_iter().flatten().collect()
}

#[action]
async fn confirm_batch(connection: String, id: String, mark: String) -> Submitted {
    let url = urls::batch(&connection, &id);
    submit(Draft::posted(&url), async |visit| {
        visit.desk.credit.confirm_batch(&visit.actor, &connection, &id, &mark).await?;
        Ok(Next::to(&url))
    })
    .await
}
