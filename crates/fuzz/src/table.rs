//! The input is an uploaded file, and if it is text, also pasted cells.

use model::{Amount, Uin};
use tables::{Column, Flaw, Format, Heading, Source, Table, Value};

use crate::amount::assert_within_limits;

const UIN: Column = Column { name: "uin", headings: &["UIN", "客户UIN"], is_required: true };
const AMOUNT: Column =
    Column { name: "amount", headings: &["Amount", "金额"], is_required: true };
const REASON: Column =
    Column { name: "reason", headings: &["Reason", "备注"], is_required: false };

type Entry = (Uin, Amount, String);

pub fn check(input: &[u8]) -> bool {
    let entries = read_file(input);
    if let Ok(text) = str::from_utf8(input) {
        read(Source::Pasted(text));
        if entries.is_some() && !text.contains(['\0', '\u{1b}']) && !text.starts_with("PK") {
            let marked = format!("\u{feff}{}", text.trim_start_matches('\u{feff}'));
            let wide = Vec::from_iter(marked.encode_utf16().flat_map(u16::to_le_bytes));
            assert_eq!(read_file(&wide), entries, "the encoding changed what was read");
        }
    }
    entries.is_some_and(|entries| !entries.is_empty())
}

/// The rows that have no flaw, which must also survive being downloaded and uploaded again.
pub fn read_file(bytes: &[u8]) -> Option<Vec<Entry>> {
    let entries = read(Source::File { bytes, encoding: None })?;
    if !entries.is_empty() {
        let headings = [Heading::text("UIN"), Heading::number("Amount")];
        let row =
            |(uin, amount, _): &Entry| vec![Value::from(uin.to_string()), Value::Amount(*amount)];
        let saved = tables::write(Format::Csv, &headings, entries.iter().map(row)).unwrap();
        let again = read(Source::File { bytes: &saved, encoding: None }).unwrap();
        assert!(
            again.iter().map(|one| (one.0, one.1)).eq(entries.iter().map(|one| (one.0, one.1)))
        );
    }
    Some(entries)
}

fn read(source: Source<'_>) -> Option<Vec<Entry>> {
    let table = accepted(tables::read(source, &[UIN, AMOUNT, REASON]))?;
    let numbers = table.row_numbers();
    assert!(numbers.first() >= Some(&1) && numbers.is_sorted_by(|a, b| a < b), "{numbers:?}");
    table.flaws().iter().for_each(assert_fit_to_show);

    let counts = column(&table, table.counts(&AMOUNT));
    assert!(counts.iter().flatten().all(|count| *count >= 0));
    let amounts = column(&table, table.dollars(&AMOUNT));
    amounts.iter().flatten().copied().for_each(assert_within_limits);
    let readable = Vec::from_iter(amounts.iter().flatten().copied());
    table.wrong_total(&AMOUNT, &readable).iter().for_each(assert_fit_to_show);

    let (uins, reasons) = (column(&table, table.uins(&UIN)), column(&table, table.texts(&REASON)));
    let rows = uins.into_iter().zip(amounts).zip(reasons);
    Some(rows.filter_map(|((uin, amount), reason)| Some((uin?, amount?, reason?))).collect())
}

/// No row is lost, and a flaw names its own.
fn column<T>(table: &Table, cells: Vec<Result<T, Flaw>>) -> Vec<Option<T>> {
    let numbers = table.row_numbers();
    assert_eq!(cells.len(), numbers.len());
    for (cell, number) in cells.iter().zip(numbers) {
        assert!(cell.as_ref().err().is_none_or(|flaw| flaw.row == Some(number)));
    }
    cells.into_iter().map(accepted).collect()
}

fn accepted<T>(outcome: Result<T, Flaw>) -> Option<T> {
    outcome.inspect_err(assert_fit_to_show).ok()
}

fn assert_fit_to_show(flaw: &Flaw) {
    assert!(flaw.text.chars().count() <= 61 && !flaw.text.contains(char::is_control), "{flaw:?}");
}
