use std::io;

use tables::{Format, Heading, Value};

use super::Paper;
use crate::{
    statements::{describe::describe_line, lines::totals},
    text::t,
};

/// The totals have a column of their own, so that summing either column counts nothing twice.
pub fn write(paper: &Paper) -> io::Result<Vec<u8>> {
    let figures = &paper.content.figures;
    let in_currency = |label: String| {
        Heading::number(t!(
            "export-with-unit",
            label = label,
            unit = figures.total.currency.to_string()
        ))
    };
    let texts = [
        t!("statement-number"),
        t!("customer"),
        t!("paper-account"),
        t!("month"),
        t!("description"),
        t!("audit-details"),
    ];
    let headings =
        texts.map(Heading::text).into_iter().chain([t!("amount"), t!("total")].map(in_currency));
    let row = |description: String, detail: Option<String>, amounts: [Value; 2]| {
        let whose = [
            paper.number(),
            paper.content.recipient.legal_name.clone(),
            paper.uin.to_string(),
            paper.month.to_string(),
        ];
        whose
            .map(Value::from)
            .into_iter()
            .chain([description.into(), detail.into()])
            .chain(amounts)
            .collect()
    };
    let lines = figures.lines.iter().map(|line| {
        let (description, detail) = describe_line(&line.kind);
        row(description, detail, [line.amount.into(), Value::Blank])
    });
    let mut totals = totals(figures);
    let total = totals.pop().map(|(label, cash)| row(label, None, [Value::Blank, cash.into()]));
    let tax = totals.pop().map(|(label, cash)| row(label, None, [cash.into(), Value::Blank]));
    tables::write(Format::Xlsx, &Vec::from_iter(headings), lines.chain(tax).chain(total))
}
