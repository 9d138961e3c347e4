//! An invoice's lines for staff, who also see what each was worked out from.

use billing::{
    invoices::{Content, Heading, Line, LineKind},
    pricing::{Price, Pricing},
};
use model::Money;
use platform_pages::prelude::*;
use usage::bills::{Dimension, LineFilter};
use wording::invoices::{Section, after_total, describe_line, in_home_currency, sections, totals};

use crate::pricing::{describe_holder, describe_rule};

const TABLE: &str = "lines";

/// The rule, fee or minimum behind a line, and whose it is.
fn priced_by(kind: &LineKind, content: &Content) -> Option<String> {
    let among = |is_its: &dyn Fn(&Price) -> bool| {
        let each = content.prices.iter().filter(|price| is_its(price));
        let mut each = Vec::from_iter(each.map(|price| describe_holder(&price.holder)));
        each.dedup();
        (!each.is_empty()).then(|| each.join(" · "))
    };
    match kind {
        LineKind::Usage(priced) | LineKind::LateChange { priced, .. } => {
            Some(match (&priced.rule, &priced.holder) {
                (None, _) => t!("prices-none"),
                (Some(rule), None) => describe_rule(rule),
                (Some(rule), Some(holder)) => {
                    format!("{} · {}", describe_holder(holder), describe_rule(rule))
                }
            })
        }
        LineKind::Tiers => {
            let used = content.figures.lines.iter().filter_map(|line| line.kind.usage());
            let mut tiered =
                used.filter(|one| one.rule.as_ref().is_some_and(|rule| rule.tiers.is_some()));
            tiered.next().and_then(|one| one.holder.as_ref()).map(describe_holder)
        }
        LineKind::Minimum { least } => among(&|price| price.pricing == Pricing::Minimum(*least)),
        LineKind::Item(item) => among(&|price| price.item() == Some(item)),
        _ => None,
    }
}

/// For staff. The customer's workbook leaves out the bill's amounts and the rules.
pub fn wanted_export(visit: &Visit, stem: &str, content: &Content) -> Option<Result<Page>> {
    visit.wants_export(TABLE).then(|| {
        let account = |line: &Line| content.account(line.kind.usage()?.usage.account);
        let sheet = Sheet::<Line>::of(content.figures.lines.clone())
            .text(t!("paper-account"), |line| account(line).map(|one| one.id.clone()))
            .text(t!("description"), |line| describe_line(line).0)
            .text(t!("audit-details"), |line| describe_line(line).1)
            .text(t!("price"), |line| priced_by(&line.kind, content))
            .text(t!("line-bill-currency"), |line| {
                line.kind.usage().map(|one| one.usage.currency.to_string())
            })
            .number(t!("line-base"), |line| line.kind.usage().map(|priced| priced.base()))
            .text(t!("currency"), |line| line.amount.currency.to_string())
            .number(t!("amount"), |line| line.amount);
        visit.export(&format!("internal-lines-{stem}"), sheet)
    })
}

pub fn lines_table(content: &Content, issued: Option<&Heading>) -> AnyView {
    let columns = vec![
        Column::text(t!("description")),
        Column::number(t!("line-base")).wide_only(),
        Column::number(t!("amount")),
    ];
    let rows = sections(content).into_iter().map(|Section { heading, lines, total }| {
        let total = total.map(|total| total.to_string());
        let heading = heading.map(|heading| {
            view! { <tr class="group"><th scope="row" class="wraps">{heading}</th> <td class="wide-only"></td> <td class="number">{total}</td></tr> }
        });
        view! { {heading} {lines.into_iter().map(|line| row(line, content)).collect_view()} }
    });
    let rows = rows.collect_view();
    let sums = [totals(&content.figures), after_total(content, issued)].concat();
    let sums = sums.into_iter().rev().enumerate().rev().map(|(from_end, (label, cash))| {
        view! {
            <tr class:total=from_end == 0 >
                <th scope="row">{label}</th> <td class="wide-only"></td> <td class="number">{cash.to_string()}</td>
            </tr>
        }
    });
    let sums = sums.collect_view();
    let home = home_footnote(content);
    view! { <Table label=t!("lines") columns>{rows} {sums}</Table> {home} <Export table=TABLE /> }
}

pub fn home_footnote(content: &Content) -> Option<AnyView> {
    in_home_currency(content).map(|(heading, figures)| {
        let figures = figures.into_iter().map(|(label, cash)| format!("{label} {}", cash.with_code()));
        view! { <p class="footnote">{format!("{heading}: {}", Vec::from_iter(figures).join(" · "))}</p> }
    })
}

fn row(line: &Line, content: &Content) -> AnyView {
    let (description, detail) = describe_line(line);
    let notes =
        Vec::from_iter([detail, priced_by(&line.kind, content)].into_iter().flatten()).join(" · ");
    let base = line.kind.usage().and_then(|priced| {
        let (usage, account) = (&priced.usage, content.account(priced.usage.account)?);
        let mut filter = LineFilter::from(Some(account.row.uin));
        filter.groups.extend([(Dimension::Product, usage.product.clone())]);
        let base = Money { amount: priced.base(), currency: usage.currency };
        let url = urls::bill_summary(&account.connection, usage.month, &filter);
        Some(view! { <a class="plain" href=url>{base.to_string()}</a> })
    });
    view! {
        <tr>
            <td>{description} <small class="wraps">{notes}</small></td>
            <td class="number wide-only">{base}</td>
            <td class="number">{line.amount.to_string()}</td>
        </tr>
    }
}
