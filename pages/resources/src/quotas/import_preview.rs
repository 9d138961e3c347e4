use access::audit::Action;
use platform::RowProblem;
use platform_pages::{
    imports::{problem_sheet, problems_panel},
    prelude::*,
};
use resources::quotas::{Effect, ImportPreview, ImportRow};
use wording::{explain_problem, or_dash};
use workflow_pages::changes::{Origin, explain_rejection, submit_change};

use super::{describe::figure, import::sheet_by_levels};
use crate::places::Scope;

const TABLE: &str = "rows";

#[page(quota_import)]
async fn preview(visit: Visit) -> Result<Page> {
    let Visit { desk, actor, request } = &visit;
    let (scope, id): (_, String) = (Scope::of(&visit)?, visit.path("id")?);
    let preview = desk.resources.preview_quotas(actor, &scope.connection, scope.id(), &id).await?;
    if visit.wants_export("problems") {
        return visit.export("quota-problems", problem_sheet(preview.problems));
    }
    if visit.wants_export(TABLE) {
        return visit.export(&format!("quota-import-{}", scope.id()), sheet(preview.rows));
    }
    let name = desk.resources.place_name(actor, &scope.connection, &scope.place).await?;
    let (parent, title) = (
        Link { label: name, url: scope.url(urls::project_quotas) },
        named("action", Action::ImportQuotas),
    );
    let changes = preview.to_send().count();
    let is_ready = changes > 0 && !preview.has_problems();
    let form_url = Draft::url_behind(&id, &scope.url(urls::import_quotas));
    let hidden = [
        Origin::fields(&scope.connection, &request.url, &parent.url),
        vec![("project", scope.id().to_owned()), ("id", id), ("mark", preview.mark.clone())],
    ]
    .concat();
    let confirm = is_ready.then(|| {
        view! { <Form action=ImportQuotas::PATH hidden><button class="button primary">{t!("quota-import-confirm", count = changes)}</button></Form> }
    });
    let again = view! { <a class="button" class:primary=!is_ready href=form_url>{t!("batch-upload-again")}</a> };
    let notices = [Draft::current().notices, Vec::from_iter(standing(&preview))].concat();
    let rows = (!preview.rows.is_empty()).then(|| table(&visit, preview.rows));
    let body = view! {
        <PageHeader title=title.clone() parent subtitle=t!("quota-import-not-sent").into_any()>{again} {confirm}</PageHeader>
        <Notices notices />
        {problems_panel(&preview.problems)} {rows}
    };
    Ok(Page::new(title, body))
}

fn standing(preview: &ImportPreview) -> Option<Notice> {
    if preview.has_problems() {
        return Some(
            Notice::new(Tone::Bad, t!("quota-import-problems"))
                .detail(t!("quota-import-problems-detail")),
        );
    }
    preview
        .to_send()
        .next()
        .is_none()
        .then(|| Notice::new(Tone::Neutral, t!("quota-import-nothing")))
}

fn table(visit: &Visit, mut rows: Vec<ImportRow>) -> AnyView {
    // Or one could hide on a later page.
    rows.sort_by_key(|row| row.effect() != Effect::Problem);
    let columns = vec![
        Column::text(t!("batch-row")).wide_only(),
        Column::text(t!("quota")),
        Column::text(t!("change")),
        Column::number(t!("quota-used")).wide_only(),
        Column::number(t!("quota-limit-now")),
        Column::number(t!("quota-new-limit")),
    ];
    let rows = visit.page_of(rows).map(|row| {
        let tone = match row.effect() {
            Effect::Added => Tone::Good,
            Effect::Changed => Tone::Warning,
            Effect::Unchanged => Tone::Neutral,
            Effect::Problem => Tone::Bad,
        };
        view! {
            <tr>
                <td class="row-number wide-only">{row.number}</td>
                <th scope="row">{or_dash(row.name())}</th>
                <td><Badge tone label=named("effect", row.effect()) /> <small class="problem">{trouble_with(&row)}</small></td>
                <td class="number wide-only">{figure(row.checked.as_ref().and_then(|checked| checked.used), false)}</td>
                <td class="number">{figure(limit_now(&row), false)}</td>
                <td class="number"><strong>{figure(row.limit, false)}</strong></td>
            </tr>
        }
    });
    view! { <div class="panel"><PagedTable label=t!("batch-rows") columns rows export=TABLE>""</PagedTable></div> }
}

fn limit_now(row: &ImportRow) -> Option<i64> {
    row.checked.as_ref().filter(|checked| checked.exists)?.limit
}

fn trouble_with(row: &ImportRow) -> String {
    let vendors =
        row.checked.as_ref().and_then(|checked| checked.error.as_deref()).map(explain_rejection);
    let own = row.problems.iter().map(|RowProblem { text, problem, .. }| {
        let why = explain_problem(*problem);
        if text.is_empty() { why } else { t!("quota-import-cell", text = text, why = why) }
    });
    Vec::from_iter(own.chain(vendors)).join(" ")
}

/// Laid out as an upload, so that it can be corrected and sent again.
fn sheet(rows: Vec<ImportRow>) -> Sheet<'static, ImportRow> {
    sheet_by_levels(rows, |row| &row.names)
        .number(t!("column-limit"), |row| row.limit)
        .number(t!("quota-limit-now"), limit_now)
        .text(t!("change"), |row| named("effect", row.effect()))
        .text(t!("audit-details"), trouble_with)
}

#[action]
async fn import_quotas(at: Origin, project: String, id: String, mark: String) -> Submitted {
    submit_change(&at, Action::ImportQuotas, at.draft(), async |Visit { desk, actor, .. }| {
        desk.resources.import_quotas(&actor, &at.connection, &project, &id, &mark).await
    })
    .await
}
