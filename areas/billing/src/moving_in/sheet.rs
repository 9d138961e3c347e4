//! An uploaded table, with what has been found wrong with it and what it has changed so far.

use std::collections::BTreeMap;

use access::prelude::*;
use model::Currency;
use platform::RowProblem;
use tables::{Cells, Flaw, Table};

use super::{Change, Effect, Field};

pub(super) struct Sheet {
    pub(super) table: Table,
    pub(super) notes: Notes,
}

#[derive(Default)]
pub(super) struct Notes {
    /// By row, and then by column. A cell has one, which is the first that was found.
    problems: BTreeMap<(Option<usize>, Option<String>), RowProblem>,
    pub(super) changes: Vec<Change>,
}

impl Sheet {
    pub(super) fn new(table: Table) -> Self {
        let mut notes = Notes::default();
        table.flaws().into_iter().for_each(|flaw| notes.flaw(flaw));
        Self { table, notes }
    }

    /// A cell that cannot be read is noted, and is then like a blank one.
    pub(super) fn read<T>(
        &mut self,
        field: Field,
        read: impl FnOnce(&Table, &tables::Column) -> Cells<T>,
    ) -> Vec<Option<T>> {
        let cells = read(&self.table, &field.column()).into_iter();
        cells.map(|cell| cell.map_err(|flaw| self.notes.flaw(flaw)).ok().flatten()).collect()
    }

    pub(super) fn texts(&mut self, field: Field) -> Vec<Option<String>> {
        self.read(field, |table, column| {
            let filled = |text: String| (!text.is_empty()).then_some(text);
            table.texts(column).into_iter().map(|text| text.map(filled)).collect()
        })
    }

    /// Texts that `meaning` must understand.
    pub(super) fn words<T>(
        &mut self,
        field: Field,
        meaning: impl Fn(&str) -> std::result::Result<T, Problem>,
    ) -> Vec<Option<T>> {
        let cells = self.table.row_numbers().into_iter().zip(self.texts(field));
        cells
            .map(|(row, text)| {
                text.and_then(|text| self.notes.check(row, field, &text, meaning(&text)))
            })
            .collect()
    }
}

impl Notes {
    pub(super) fn flaw(&mut self, flaw: Flaw) {
        let found = RowProblem::from(flaw);
        self.problems.entry((found.row, found.column.clone())).or_insert(found);
    }

    pub(super) fn problem(
        &mut self,
        row: usize,
        field: Field,
        text: impl ToString,
        problem: impl Into<Problem>,
    ) {
        let (column, text) = (Some(field.into()), Flaw::shortened(&text.to_string()));
        self.flaw(Flaw { row: Some(row), column, text, problem: problem.into() });
    }

    pub(super) fn check<T>(
        &mut self,
        row: usize,
        field: Field,
        text: &str,
        checked: std::result::Result<T, impl Into<Problem>>,
    ) -> Option<T> {
        checked.map_err(|problem| self.problem(row, field, text, problem)).ok()
    }

    pub(super) fn required<T>(&mut self, row: usize, field: Field, cell: Option<T>) -> Option<T> {
        self.check(row, field, "", cell.ok_or(Problem::Required))
    }

    /// Notes an operation's refusal as this cell's problem. Any other failure ends the import.
    pub(super) fn unless_refused<T>(
        &mut self,
        row: usize,
        field: Field,
        text: &str,
        outcome: Result<T>,
    ) -> Result<Option<T>> {
        let problem = match outcome {
            Ok(value) => return Ok(Some(value)),
            Err(Error::Invalid(found)) if !found.is_empty() => found[0].problem,
            Err(Error::Refused(problem)) => problem,
            Err(other) => return Err(other),
        };
        self.problem(row, field, text, problem);
        Ok(None)
    }

    pub(super) fn is_faulty(&self, row: usize) -> bool {
        self.problems.range((Some(row), None)..(Some(row + 1), None)).next().is_some()
    }

    pub(super) fn change(&mut self, row: usize, company: Option<&str>, effect: Effect) {
        self.changes.push(Change { row, company: company.map(str::to_owned), effect });
    }

    pub(super) fn into_parts(mut self) -> (Vec<Change>, Vec<RowProblem>) {
        self.changes.sort_by_key(|change| change.row);
        (self.changes, self.problems.into_values().collect())
    }
}

/// By its code, or by a sign or a name that only it has.
pub(super) fn currency(text: &str) -> std::result::Result<Currency, Problem> {
    tables::currency_named(text).ok_or(Problem::NotACurrency)
}

/// The value whose words, parted by `|`, hold `text` in any case and spacing.
pub(super) fn one_of<T: Copy>(text: &str, choices: &[(T, &str)]) -> Option<T> {
    let text = tables::key(text);
    let found =
        choices.iter().find(|(_, words)| words.split('|').any(|word| tables::key(word) == text));
    found.map(|(value, _)| *value)
}
