use billing::moving_in::{Change, Effect, Imported, Intent, Subject};
use model::Cash;
use platform_pages::{
    imports::{problem_sheet, problems_panel},
    prelude::*,
};
use wording::count;

use super::{
    describe::{Described, describe},
    list_of,
};
use crate::pricing::below_cost;

const TABLE: &str = "changes";

#[page(companies_upload)]
async fn companies_preview(visit: Visit) -> Result<Page> {
    preview(visit, Subject::Companies).await
}

#[page(prices_upload)]
async fn prices_preview(visit: Visit) -> Result<Page> {
    preview(visit, Subject::Prices).await
}

#[page(open_items_upload)]
async fn open_items_preview(visit: Visit) -> Result<Page> {
    preview(visit, Subject::OpenItems).await
}

async fn preview(visit: Visit, subject: Subject) -> Result<Page> {
    let (Visit { desk, actor, .. }, id) = (&visit, visit.path::<String>("id")?);
    let source = desk.billing.held_table(actor, &id).await?;
    let imported = desk.billing.import(actor, subject, source, Intent::Check).await?;
    if visit.wants_export("problems") {
        return visit.export(&format!("{subject}-problems"), problem_sheet(imported.problems));
    }
    if visit.wants_export(TABLE) {
        return visit.export(&format!("{subject}-changes"), sheet(&imported.changes));
    }
    let (title, is_ready) = (named("import", subject), !imported.changes.is_empty());
    let form_url = Draft::url_behind(&id, urls::import(subject));
    let hidden = vec![("subject", subject.to_string()), ("id", id), ("mark", imported.mark())];
    let confirm = is_ready.then(|| {
        let words = t!("import-confirm", count = imported.changes.len());
        view! { <Form action=ConfirmImport::PATH hidden><button class="button primary">{words}</button></Form> }
    });
    let again = view! { <a class="button" class:primary=!is_ready href=form_url>{t!("batch-upload-again")}</a> };
    let notices = [Draft::current().notices, standing(&imported)].concat();
    let changes = is_ready.then(|| changes(&visit, subject, &imported)).transpose()?;
    let body = view! {
        <PageHeader title=title.clone() parent=list_of(subject) subtitle=t!("import-not-stored").into_any()>{again} {confirm}</PageHeader>
        <Notices notices />
        {problems_panel(&imported.problems)} {changes}
    };
    Ok(Page::new(title, body))
}

fn standing(Imported { problems, changes, ignored, losses, .. }: &Imported) -> Vec<Notice> {
    let faulty = (!problems.is_empty()).then(|| {
        Notice::new(Tone::Bad, t!("import-problems", count = problems.len()))
            .detail(t!("batch-problems-detail"))
    });
    let idle = (problems.is_empty() && changes.is_empty())
        .then(|| Notice::new(Tone::Neutral, t!("import-nothing")));
    let ignored = (!ignored.is_empty()).then(|| {
        Notice::new(Tone::Warning, t!("import-ignored", headings = ignored.join(" · ")))
            .detail(t!("import-ignored-detail"))
    });
    let merges = changes
        .iter()
        .filter(|one| matches!(one.effect, Effect::Merged { documents: 1.., .. }))
        .count();
    let merges =
        (merges > 0).then(|| Notice::new(Tone::Warning, t!("import-merges", count = merges)));
    let is_tiny = |one: &Change| matches!(&one.effect, Effect::Price { new, .. } if new.rule.percent.is_under_one());
    let tiny =
        changes.iter().any(is_tiny).then(|| Notice::new(Tone::Warning, t!("import-tiny-percent")));
    [faulty, idle, ignored, merges, tiny, below_cost(losses)].into_iter().flatten().collect()
}

fn changes(visit: &Visit, subject: Subject, imported: &Imported) -> Result<AnyView> {
    let columns = vec![
        Column::text(t!("batch-row")).wide_only(),
        Column::text(t!("price-holder")),
        Column::text(t!("change")),
        Column::text(t!("audit-details")),
    ];
    let mut rows = Vec::from_iter(&imported.changes);
    // Or one could hide on a later page.
    rows.sort_by_key(|one| !one.effect.is_grave());
    let rows = visit.page_of(rows).map(|change| {
        let Described { holder, tone, kind, lines } = describe(change);
        view! {
            <tr>
                <td class="row-number wide-only">{change.row}</td>
                <th scope="row">{holder}</th>
                <td><Badge tone label=kind /></td>
                <td>{lines.into_iter().map(|line| view! { <div>{line}</div> }).collect_view()}</td>
            </tr>
        }
    });
    let sums = (subject == Subject::OpenItems).then(|| sums(&imported.changes)).transpose()?;
    Ok(view! {
        <div class="stats">
            <Stat label=t!("batch-rows") values=vec![count(imported.rows)] />
            {sums.unwrap_or_else(|| view! { <Stat label=t!("import-changes") values=vec![count(imported.changes.len())] /> })}
        </div>
        <div class="panel"><PagedTable label=t!("import-changes") columns rows export=TABLE>""</PagedTable></div>
    })
}

/// To compare with the earlier system's own totals.
fn sums(changes: &[Change]) -> Result<AnyView> {
    let amounts = changes.iter().filter_map(|change| match &change.effect {
        Effect::OpenItem { new, .. } => new.map(|item| item.amount),
        _ => None,
    });
    let (owed, held): (Vec<_>, Vec<_>) = amounts.partition(|amount| amount.is_positive());
    let stat = |label, amounts: Vec<Cash>| -> Result<AnyView> {
        let values = Cash::sums(amounts)?.iter().map(Cash::to_string).collect();
        Ok(view! { <Stat label values /> })
    };
    let held = stat(t!("import-deposits"), held.into_iter().map(Cash::negated).collect())?;
    let owed = stat(t!("import-unpaid"), owed)?;
    Ok(view! { {owed} {held} })
}

fn sheet(changes: &[Change]) -> Sheet<'static, (usize, Described)> {
    Sheet::<(usize, Described)>::of(Vec::from_iter(
        changes.iter().map(|one| (one.row, describe(one))),
    ))
    .number(t!("batch-row"), |(row, _)| *row)
    .text(t!("price-holder"), |(_, one)| one.holder.clone())
    .text(t!("change"), |(_, one)| one.kind.clone())
    .text(t!("audit-details"), |(_, one)| one.lines.join("\n"))
}

#[action]
async fn confirm_import(subject: String, id: String, mark: String) -> Submitted {
    let subject = subject.parse::<Subject>();
    let url = subject.map_or(urls::HOME.to_owned(), |subject| urls::import_preview(subject, &id));
    submit(Draft::on(url), async |Visit { desk, actor, .. }| {
        actor.require(model::Permission::Bill)?;
        let subject = subject.or(Err(Error::not_found(model::Problem::NoSuchPage)))?;
        let source = desk.billing.held_table(&actor, &id).await?;
        let imported = desk.billing.import(&actor, subject, source, Intent::Confirm(&mark)).await?;
        let words = match imported.changes.len() {
            0 => t!("import-nothing"),
            changes => t!("import-done", count = changes),
        };
        Ok(Next::done(list_of(subject).url, words))
    })
    .await
}
