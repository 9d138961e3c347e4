//! An import's changes, in words.

use billing::moving_in::{Change, DetailChange, Effect, Field, OpenItem, Priced, YES};
use wording::{Tone, month_name, named, or_dash, t};

use crate::pricing::{describe_months, describe_rule};

pub struct Described {
    pub holder: String,
    pub tone: Tone,
    pub kind: String,
    pub lines: Vec<String>,
}

pub fn describe(Change { company, effect, .. }: &Change) -> Described {
    let added = (Tone::Good, t!("effect-added"));
    let changed = (Tone::Neutral, t!("effect-changed"));
    let mut list = None;
    let ((tone, kind), lines) = match effect {
        Effect::PriceListAdded { name } => {
            list = Some(name);
            (added, vec![t!("import-list-added")])
        }
        Effect::CompanyAdded => (added, vec![t!("import-company-added")]),
        Effect::Renamed { from } => {
            ((Tone::Neutral, t!("import-renamed")), vec![t!("import-renamed-from", name = from)])
        }
        Effect::Merged { from, documents, price_list } => {
            let lines = [
                Some(t!("import-merged-from", name = from)),
                (*documents > 0).then(|| t!("import-merged-documents", count = *documents)),
                price_list.as_ref().map(|list| t!("import-merged-list", name = list)),
            ];
            ((Tone::Warning, t!("import-merged")), lines.into_iter().flatten().collect())
        }
        Effect::AccountMoved { connection, account, from, first } => {
            let line = t!(
                "import-moved-from",
                account = account,
                connection = connection,
                name = from,
                month = month_name(*first)
            );
            ((Tone::Warning, t!("import-moved")), vec![line])
        }
        Effect::Details { details } => (changed, details.iter().map(describe_detail).collect()),
        Effect::Price { price_list, only_on, old, new } => {
            list = price_list.as_ref();
            let limit =
                only_on.as_ref().map(|key| labelled(named("column", "only-on"), key.clone()));
            let lines =
                [Some(describe_priced(new)), limit, old.as_ref().map(describe_priced).map(before)];
            (if old.is_some() { changed } else { added }, lines.into_iter().flatten().collect())
        }
        Effect::OpenItem { number, old, new } => {
            let [was, is] = [old, new].map(|item| item.map(|item| describe_item(number, item)));
            match (was, is) {
                (Some(was), Some(is)) => (changed, vec![is, before(was)]),
                (Some(was), None) => ((Tone::Bad, t!("import-removed")), vec![was]),
                (None, is) => (added, Vec::from_iter(is)),
            }
        }
    };
    let shared =
        || list.map_or_else(|| t!("price-everyone"), |name| t!("price-of-list", name = name));
    Described { holder: company.clone().unwrap_or_else(shared), tone, kind, lines }
}

fn describe_detail(DetailChange { column, old, new }: &DetailChange) -> String {
    let [old, new] = [old, new].map(|text| match column {
        Field::Language => named("language", text),
        Field::Prepaid if text == YES => t!("yes"),
        Field::Prepaid => t!("no"),
        _ => text.replace('\n', ", "),
    });
    labelled(
        named("column", column),
        if old.is_empty() { new } else { format!("{old} → {}", or_dash(new)) },
    )
}

fn describe_priced(Priced { months, rule }: &Priced) -> String {
    let product = rule.product.clone().unwrap_or_else(|| t!("price-all-products"));
    format!("{product} · {} · {}", describe_rule(rule), describe_months(*months))
}

fn describe_item(number: &str, OpenItem { date, due, amount, rate }: OpenItem) -> String {
    let (date, due) = (date.to_string(), due.to_string());
    let item = match amount.is_negative() {
        true => t!(
            "import-deposit",
            number = number,
            amount = amount.negated().to_string(),
            date = date
        ),
        false => t!(
            "import-invoice",
            number = number,
            amount = amount.to_string(),
            date = date,
            due = due
        ),
    };
    rate.iter().fold(item, |item, rate| {
        format!("{item} · {}", labelled(named("column", "rate"), rate.to_string()))
    })
}

fn before(value: String) -> String {
    labelled(t!("price-was"), value)
}

fn labelled(label: String, value: String) -> String {
    t!("letter-figure", label = label, value = value)
}
