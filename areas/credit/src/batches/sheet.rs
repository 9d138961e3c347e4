//! An upload's rows, as far as they can be read without knowing the customers.

use std::collections::{HashMap, hash_map::Entry};

use access::prelude::*;
use platform::{
    RowProblem, UploadSource,
    db::{stored_as_json, to_json},
    fingerprint,
};
use serde::{Deserialize, Serialize};
use tables::{Column, Flaw, Table};

use crate::allocations::MAX_REASON_CHARS;

pub(super) const UIN: Column = Column {
    name: "uin",
    headings: &[
        "UIN",
        "Customer UIN",
        "Client UIN",
        "客户UIN",
        "客户账号",
        "账号ID",
        "客戶UIN",
        "客戶帳號",
    ],
    is_required: true,
};
pub(super) const AMOUNT: Column = Column {
    name: "amount",
    headings: &["Amount", "Credit amount", "金额", "分配金额", "金額", "分配金額"],
    is_required: true,
};
const REASON: Column = Column {
    name: "reason",
    headings: &["Reason", "原因", "备注", "備註", "Remark", "Remarks", "Note", "Notes", "Comment"],
    is_required: false,
};

pub struct Upload {
    pub source: UploadSource,
    /// For the rows that give none of their own.
    pub reason: String,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Sheet {
    pub(super) rows: Vec<SheetRow>,
    pub(super) problems: Vec<RowProblem>,
}
stored_as_json!(Sheet);

#[derive(Serialize, Deserialize)]
pub(super) struct SheetRow {
    pub(super) number: usize,
    pub(super) uin: Option<Uin>,
    pub(super) amount: Option<Amount>,
    pub(super) reason: String,
}

impl Sheet {
    pub(super) async fn read(upload: Upload) -> Result<Self> {
        let reason = input::line(&upload.reason, MAX_REASON_CHARS)
            .map_err(|problem| Error::invalid("reason", problem))?;
        Ok(match upload.source.read(&[UIN, AMOUNT, REASON]).await? {
            Ok(table) => Self::of(&table, &reason),
            Err(flaw) => Self { problems: vec![flaw.into()], ..Self::default() },
        })
    }

    /// The same for the same amounts to the same customers, however the file is ordered or saved.
    pub(super) fn fingerprint(&self) -> String {
        let mut changes: Vec<_> = self.rows.iter().map(|row| (row.uin, row.amount)).collect();
        changes.sort();
        fingerprint(to_json(&changes))
    }

    fn of(table: &Table, shared_reason: &str) -> Self {
        let mut sheet = Self {
            rows: Vec::new(),
            problems: table.flaws().into_iter().map(RowProblem::from).collect(),
        };
        let cells =
            table.uins(&UIN).into_iter().zip(table.dollars(&AMOUNT)).zip(table.texts(&REASON));
        for (number, ((uin, amount), reason)) in table.row_numbers().into_iter().zip(cells) {
            let flaw = |column: Column, problem| Flaw {
                row: Some(number),
                column: Some(column.name),
                text: String::new(),
                problem,
            };
            let amount = amount.and_then(|amount| {
                (amount != Amount::ZERO)
                    .then_some(amount)
                    .ok_or_else(|| flaw(AMOUNT, Problem::AmountZero))
            });
            let reason = reason.and_then(|own| {
                reason_of(&own, shared_reason).map_err(|problem| flaw(REASON, problem))
            });
            let (uin, amount) = (sheet.noting(uin), sheet.noting(amount));
            let reason = sheet.noting(reason).unwrap_or_default();
            sheet.rows.push(SheetRow { number, uin, amount, reason });
        }
        if let Some(amounts) = sheet.rows.iter().map(|row| row.amount).collect::<Option<Vec<_>>>() {
            sheet.problems.extend(table.wrong_total(&AMOUNT, &amounts).map(RowProblem::from));
        }
        sheet.note_repeats();
        sheet
    }

    fn noting<T>(&mut self, cell: std::result::Result<T, Flaw>) -> Option<T> {
        cell.map_err(|flaw| self.problems.push(flaw.into())).ok()
    }

    /// Two rows may be two payments or one pasted twice, and only a person can tell.
    fn note_repeats(&mut self) {
        let mut first_rows = HashMap::new();
        for (number, uin) in self.rows.iter().filter_map(|row| Some((row.number, row.uin?))) {
            match first_rows.entry(uin) {
                Entry::Vacant(first) => drop(first.insert(number)),
                Entry::Occupied(first) => {
                    self.problems.push(RowProblem::at(
                        number,
                        UIN,
                        uin,
                        Problem::RepeatedCustomer { limit: *first.get() },
                    ));
                }
            }
        }
    }
}

fn reason_of(own: &str, shared: &str) -> std::result::Result<String, Problem> {
    match input::line(own, MAX_REASON_CHARS)? {
        own if !own.is_empty() => Ok(own),
        _ if shared.is_empty() => Err(Problem::ReasonMissing),
        _ => Ok(shared.to_owned()),
    }
}
