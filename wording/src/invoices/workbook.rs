use std::io;

use billing::companies::Account;
use tables::{Format, Heading, Value};

use super::{
    Paper,
    in_words::{after_total, describe_line, taxes},
};
use crate::t;

/// What is asked for has a column of its own, and the other column adds up to it.
pub fn write(paper: &Paper) -> io::Result<Vec<u8>> {
    let figures = &paper.content.figures;
    let texts = [
        t!("invoice-number"),
        t!("customer"),
        t!("paper-account"),
        t!("month"),
        t!("description"),
        t!("audit-details"),
    ];
    let headings = texts.map(Heading::text).into_iter().chain(amount_headings(paper));
    let only = Some(&paper.content.accounts)
        .filter(|accounts| accounts.len() == 1)
        .map(|accounts| &accounts[0]);
    let row = |account: Option<&Account>,
               description: String,
               detail: Option<String>,
               amounts: [Value; 2]| {
        let whose = [
            paper.number(),
            paper.content.recipient.legal_name.clone(),
            account.or(only).map(|one| one.id.clone()).unwrap_or_default(),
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
        let (description, detail) = describe_line(line);
        row(paper.account_of(line), description, detail, [line.amount.into(), Value::Blank])
    });
    let mut deductions = after_total(&paper.content, paper.issued.as_ref());
    let (label, asked) = deductions.pop().unwrap_or_else(|| (t!("total"), figures.total));
    let last = row(None, label, paper.stamp(), [Value::Blank, asked.into()]);
    let others = taxes(figures).into_iter().chain(deductions);
    let others = others.map(|(label, cash)| row(None, label, None, [cash.into(), Value::Blank]));
    tables::write(Format::Xlsx, &Vec::from_iter(headings), lines.chain(others).chain([last]))
}

/// Of the column that adds up, and of the one that holds its sum.
pub fn amount_headings(paper: &Paper) -> [Heading; 2] {
    let unit = paper.content.figures.total.currency.to_string();
    [t!("amount"), t!("total")]
        .map(|label| Heading::number(t!("export-with-unit", label = label, unit = &unit)))
}
