//! A statement's lines for staff, who also see what each was worked out from.

use billing::statements::{Content, Figures, Heading, Line};
use model::{Money, Uin};
use platform_pages::prelude::*;
use usage::bills::{Dimension, LineFilter};
use wording::statements::{after_total, describe_line, totals};

use crate::pricing::describe_rule;

const TABLE: &str = "lines";

/// For staff. The customer's workbook leaves out the bill's amounts and the rules.
pub fn wanted_export(visit: &Visit, stem: &str, figures: &Figures) -> Option<Result<Page>> {
    visit.wants_export(TABLE).then(|| {
        let sheet = Sheet::<Line>::of(figures.lines.clone())
            .text(t!("description"), |line| describe_line(&line.kind).0)
            .text(t!("audit-details"), |line| describe_line(&line.kind).1)
            .text(t!("price"), |line| line.kind.usage()?.rule.as_ref().map(describe_rule))
            .text(t!("line-bill-currency"), |line| {
                line.kind.usage().map(|one| one.usage.currency.to_string())
            })
            .number(t!("line-base"), |line| line.kind.usage().map(|priced| priced.base()))
            .text(t!("currency"), |line| line.amount.currency.to_string())
            .number(t!("amount"), |line| line.amount);
        visit.export(&format!("internal-lines-{stem}"), sheet)
    })
}

pub fn lines_table(
    content: &Content,
    issued: Option<&Heading>,
    connection: &str,
    uin: Uin,
) -> AnyView {
    let figures = &content.figures;
    let columns = vec![
        Column::text(t!("description")),
        Column::number(t!("line-base")).wide_only(),
        Column::number(t!("amount")),
    ];
    let rows = figures.lines.iter().map(|line| row(line, connection, uin)).collect_view();
    let sums = [totals(figures), after_total(content, issued)].concat().into_iter().rev().enumerate().rev().map(|(from_end, (label, cash))| {
        view! {
            <tr class:total=from_end == 0 >
                <th scope="row">{label}</th> <td class="wide-only"></td> <td class="number">{cash.to_string()}</td>
            </tr>
        }
    });
    let sums = sums.collect_view();
    view! { <Table label=t!("lines") columns>{rows} {sums}</Table> <Export table=TABLE /> }
}

fn row(line: &Line, connection: &str, uin: Uin) -> AnyView {
    let (description, detail) = describe_line(&line.kind);
    let priced = line.kind.usage();
    let rule = priced.and_then(|priced| priced.rule.as_ref()).map(describe_rule);
    let notes = Vec::from_iter([detail, rule].into_iter().flatten()).join(" · ");
    let base = priced.map(|priced| {
        let (usage, mut filter) = (&priced.usage, LineFilter::from(Some(uin)));
        filter.groups.extend([(Dimension::Product, usage.product.clone())]);
        let base = Money { amount: priced.base(), currency: usage.currency };
        view! { <a class="plain" href=urls::bill_summary(connection, usage.month, &filter)>{base.to_string()}</a> }
    });
    view! {
        <tr>
            <td>{description} <small>{notes}</small></td>
            <td class="number wide-only">{base}</td>
            <td class="number">{line.amount.to_string()}</td>
        </tr>
    }
}
