//! Drives the reader and the writer with the columns of a credit import.
#![cfg(test)]

mod amounts;
mod counts;
mod delimited;
mod encodings;
mod headers;
mod packages;
mod properties;
mod records;
mod workbooks;
mod writing;

use model::Problem;
use tables::{Column, Flaw, Source, Table};

const UIN: Column = Column {
    name: "uin",
    headings: &["UIN", "Customer UIN", "客户UIN", "账号ID"],
    is_required: true,
};
const AMOUNT: Column =
    Column { name: "amount", headings: &["Amount", "Credit amount", "金额"], is_required: true };
const REASON: Column =
    Column { name: "reason", headings: &["Reason", "Note", "Notes", "备注"], is_required: false };
const COLUMNS: &[Column] = &[UIN, AMOUNT, REASON];

fn file(bytes: impl AsRef<[u8]>) -> Result<Table, Flaw> {
    tables::read(Source::File { bytes: bytes.as_ref(), encoding: None }, COLUMNS)
}

fn pasted(text: &str) -> Result<Table, Flaw> {
    tables::read(Source::Pasted(text), COLUMNS)
}

/// Each value as text, or the name of its problem.
fn shown<T: ToString>(values: Vec<Result<T, Flaw>>) -> Vec<String> {
    let show = |value: Result<T, Flaw>| match value {
        Ok(value) => value.to_string(),
        Err(flaw) => format!("{:?}", flaw.problem),
    };
    values.into_iter().map(show).collect()
}

/// Each row as `uin|amount|reason` followed by the flaws of rows, or the one flaw of the table.
fn outcome(table: Result<Table, Flaw>) -> Vec<String> {
    let table = match table {
        Ok(table) => table,
        Err(flaw) => return vec![format!("{:?}", flaw.problem)],
    };
    let (uins, amounts) = (shown(table.uins(&UIN)), shown(table.dollars(&AMOUNT)));
    let rows = uins.iter().zip(amounts).zip(shown(table.texts(&REASON)));
    let rows = rows.map(|((uin, amount), reason)| format!("{uin}|{amount}|{reason}"));
    let flaws = table.flaws().into_iter();
    rows.chain(flaws.map(|flaw| format!("{:?} in {}", flaw.problem, flaw.row.unwrap_or(0))))
        .collect()
}

fn refusal(table: Result<Table, Flaw>) -> Option<(Problem, String)> {
    table.err().map(|flaw| (flaw.problem, flaw.text))
}
