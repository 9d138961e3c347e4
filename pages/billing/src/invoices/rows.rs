//! A month's drafts and invoices as one table.

use std::collections::BTreeSet;

use billing::invoices::{Checklist, Draft, Heading, Obstacle};
use jiff::civil::Date;
use model::{Cash, CompanyId, Month};
use platform_pages::{prelude::*, ui::Tabs};
use strum::IntoEnumIterator;
use wording::{DASH, count, in_words, invoices::describe_obstacle};

use super::status_of;

pub const TABLE: &str = "invoices";

#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Shown {
    #[default]
    All,
    Blocked,
    Unusual,
    Ready,
    Issued,
    Unpaid,
    Changed,
}

struct Row {
    company_id: CompanyId,
    name: String,
    number: Option<String>,
    /// Before tax, tax, and total.
    figures: Option<[Cash; 3]>,
    status: (Tone, String),
    notes: Vec<String>,
    under: Vec<Shown>,
}

impl Row {
    fn of_draft(draft: &Draft) -> Self {
        let (under, tone) = if draft.is_ready() {
            (Shown::Ready, Tone::Neutral)
        } else {
            (Shown::Blocked, Tone::Warning)
        };
        let why = |&obstacle: &Obstacle| {
            let theirs = draft
                .doubts
                .iter()
                .filter(|(_, doubt)| *doubt == obstacle && draft.accounts.len() != 1);
            let accounts = Vec::from_iter(
                theirs.map(|(account, _)| format!("{} {}", account.name, account.id)),
            );
            let words = describe_obstacle(obstacle);
            if accounts.is_empty() { words } else { format!("{words} ({})", in_words(&accounts)) }
        };
        let is_unusual = draft.is_unusual();
        let last_month = draft
            .last_month
            .filter(|_| is_unusual)
            .map(|before| t!("draft-last-month", amount = before.to_string()));
        let figures = draft.content.as_ref().map(|content| &content.figures);
        Self {
            company_id: draft.company_id,
            name: draft.name.clone(),
            number: None,
            figures: figures.map(|figures| [figures.subtotal, figures.tax, figures.total]),
            status: (tone, named("shown", under)),
            notes: draft.obstacles.iter().map(why).chain(last_month).collect(),
            under: [Shown::All, under]
                .into_iter()
                .chain(is_unusual.then_some(Shown::Unusual))
                .collect(),
        }
    }

    fn of_issued(heading: &Heading, changed: &BTreeSet<&String>, today: Date) -> Self {
        let has_changed = changed.contains(&heading.number);
        let notes = [
            has_changed.then(|| t!("shown-changed")),
            heading.mail.map(|mail| named("mail-state", mail)),
        ];
        let under = [
            Some(Shown::All),
            Some(Shown::Issued),
            heading.balance.is_positive().then_some(Shown::Unpaid),
            has_changed.then_some(Shown::Changed),
        ];
        Self {
            company_id: heading.company_id,
            name: heading.recipient.clone(),
            number: Some(heading.number.clone()),
            figures: Some([heading.subtotal, heading.tax, heading.total]),
            status: status_of(heading, today),
            notes: notes.into_iter().flatten().collect(),
            under: under.into_iter().flatten().collect(),
        }
    }

    fn view(self, month: Month) -> AnyView {
        let Self { company_id, name, number, figures, status: (tone, label), notes, .. } = self;
        let url = number
            .as_ref()
            .map_or_else(|| urls::draft(month, company_id), |one| urls::invoice(one));
        let [subtotal, tax, total] = [0, 1, 2]
            .map(|index| figures.map_or_else(|| DASH.to_owned(), |all| all[index].to_string()));
        view! {
            <tr>
                <th scope="row"><a href=url>{name}</a> <small>{number.unwrap_or_else(|| t!("draft"))}</small></th>
                <td><Badge tone label /> <small class="wraps">{notes.join(" · ")}</small></td>
                <td class="number wide-only">{subtotal}</td>
                <td class="number wide-only">{tax}</td>
                <td class="number">{total}</td>
            </tr>
        }
    }
}

/// What needs a person comes first.
fn all_rows(visit: &Visit, checklist: &Checklist) -> Vec<Row> {
    let mut drafts = Vec::from_iter(&checklist.drafts);
    drafts.sort_by_cached_key(|draft| {
        (draft.is_ready(), !draft.is_unusual(), platform::text::sort_key(&draft.name))
    });
    let changed = checklist.changes.iter().filter_map(|one| one.invoice.as_ref()).collect();
    let issued = checklist
        .issued
        .iter()
        .map(|one| Row::of_issued(one, &changed, visit.desk.billing.today()));
    drafts.into_iter().map(Row::of_draft).chain(issued).collect()
}

fn shown(visit: &Visit) -> Shown {
    visit.request.query("show").unwrap_or_default()
}

pub fn table(visit: &Visit, month: Month, checklist: &Checklist) -> AnyView {
    let (mut rows, current) = (all_rows(visit, checklist), shown(visit));
    let choices = Shown::iter().filter_map(|tab| {
        let found = rows.iter().filter(|row| row.under.contains(&tab)).count();
        let words = format!("{} ({})", named("shown", tab), count(found));
        (found > 0 || tab == current || tab == Shown::All).then(|| (tab.to_string(), words))
    });
    let choices = Vec::from_iter(choices);
    let none = if rows.is_empty() { t!("close-none") } else { t!("nothing-matches") };
    rows.retain(|row| row.under.contains(&current));
    let rows = visit.page_of(rows).map(|row| row.view(month));
    let columns = vec![
        Column::text(t!("company")),
        Column::text(t!("status")),
        Column::number(t!("before-tax")).wide_only(),
        Column::number(t!("tax")).wide_only(),
        Column::number(t!("total")),
    ];
    view! {
        <Tabs label=t!("status") parameter="show" choices current=current.to_string() />
        <div class="panel"><PagedTable label=t!("section-invoices") columns rows export=TABLE><Empty title=none /></PagedTable></div>
    }
}

pub fn export(visit: &Visit, month: Month, checklist: &Checklist) -> Result<Page> {
    let mut rows = all_rows(visit, checklist);
    rows.retain(|row| row.under.contains(&shown(visit)));
    let figure = |index: usize| move |row: &Row| row.figures.map(|all| all[index]);
    let sheet = Sheet::<Row>::of(rows)
        .text(t!("invoice-number"), |row| row.number.clone())
        .text(t!("company"), |row| row.name.clone())
        .text(t!("status"), |row| row.status.1.clone())
        .text(t!("audit-details"), |row| row.notes.join(" · "))
        .text(t!("currency"), |row| row.figures.map(|[cash, ..]| cash.currency.to_string()))
        .number(t!("before-tax"), figure(0))
        .number(t!("tax"), figure(1))
        .number(t!("total"), figure(2));
    visit.export(&format!("invoices-{month}"), sheet)
}
