mod records;

use model::{Amount, Problem, Uin};
pub use records::Cells;

use crate::{
    Column, Flaw, MAX_ROWS,
    fold::{key, tidied},
    formula_guard::unguarded,
    header::{Header, Search},
    row::{Cell, Kind, MAX_FILLED_ROWS, Row},
    row_roles::{is_unfilled, looks_like_data, take_total},
    values::{self, DecimalMarks, SplitAmounts, Unit},
};

/// The data rows below a header. Every column gives one entry for each of them.
#[derive(Debug)]
pub struct Table {
    header: Header,
    rows: Vec<Row>,
    rows_above_header: Vec<Row>,
    total: Option<Row>,
}

impl Table {
    pub(crate) fn new(mut rows: Vec<Row>, header: Header, search: &Search) -> Result<Self, Flaw> {
        if rows.len() > MAX_FILLED_ROWS {
            return Err(Flaw::too_many_rows());
        }
        let above = rows.iter().take_while(|row| row.number < header.row_number);
        let rows_above_header =
            above.filter(|row| looks_like_data(row, &header)).cloned().collect();
        rows.retain(|row| {
            row.number > header.row_number
                && !is_unfilled(row, &header)
                && !search.is_repeat(&header, row)
        });
        let total = take_total(&mut rows, &header);
        match rows.len() {
            0 => Err(Flaw::new(Problem::TableEmpty)),
            1..=MAX_ROWS => Ok(Self { header, rows, rows_above_header, total }),
            _ => Err(Flaw::too_many_rows()),
        }
    }

    /// As the spreadsheet shows them, from 1.
    pub fn row_numbers(&self) -> Vec<usize> {
        self.rows.iter().map(|row| row.number).collect()
    }

    /// Trimmed, and empty where the cell is or an optional column is absent.
    pub fn texts(&self, column: &Column) -> Vec<Result<String, Flaw>> {
        let text = |cell: Option<&Cell>| match cell {
            None => Ok(String::new()),
            Some(cell) => match cell.kind {
                Kind::Error => Err(Problem::CellIsError),
                Kind::BetweenCommas | Kind::Delimited => Ok(tidied(unguarded(&cell.text))),
                _ => Ok(tidied(&cell.text)),
            },
        };
        self.rows.iter().map(|row| self.read_cell(row, column, text)).collect()
    }

    pub fn uins(&self, column: &Column) -> Vec<Result<Uin, Flaw>> {
        let uin = |cell: Option<&Cell>| values::uin(cell.ok_or(Problem::Required)?);
        self.rows.iter().map(|row| self.read_cell(row, column, uin)).collect()
    }

    /// Signed, in whole cents, and possibly zero.
    pub fn dollars(&self, column: &Column) -> Vec<Result<Amount, Flaw>> {
        let position = self.position(column);
        let marks = DecimalMarks::among(self.rows.iter().filter_map(|row| row.cell(position?)));
        let splits = position.map(|at| SplitAmounts::new(&self.rows, at, &self.header));
        let amount = |cell: Option<&Cell>| marks.dollars(cell.ok_or(Problem::Required)?);
        let checked = |row: &Row| {
            let flaw = |problem, text: &str| Err(cell_flaw(problem, row, column, text));
            if let Some(whole) = splits.as_ref().and_then(|splits| splits.in_row(row)) {
                return flaw(Problem::AmountSplit, &whole);
            }
            if let Some((problem, currency)) = self.other_currency(row) {
                return flaw(problem, currency);
            }
            let amount = self.read_cell(row, column, amount)?;
            match self.contradiction(row, amount) {
                Some((problem, text)) => flaw(problem, text),
                None => Ok(amount),
            }
        };
        self.rows.iter().map(checked).collect()
    }

    /// Whole and not negative. `1,200` is read, while `1.200` is a flaw unless its column settles it.
    pub fn counts(&self, column: &Column) -> Vec<Result<i64, Flaw>> {
        let position = self.position(column);
        let marks = DecimalMarks::among(self.rows.iter().filter_map(|row| row.cell(position?)));
        let splits = position.map(|at| SplitAmounts::new(&self.rows, at, &self.header));
        let count = |cell: Option<&Cell>| values::count(cell.ok_or(Problem::Required)?, &marks);
        let checked = |row: &Row| match splits.as_ref().and_then(|splits| splits.in_row(row)) {
            Some(whole) => Err(cell_flaw(Problem::AmountSplit, row, column, &whole)),
            None => self.read_cell(row, column, count),
        };
        self.rows.iter().map(checked).collect()
    }

    /// Whether the table's own total differs from `amounts`, which are all of the column's. That
    /// betrays a lost row or a wrong sign.
    pub fn wrong_total(&self, column: &Column, amounts: &[Amount]) -> Option<Flaw> {
        let (row, position) = self.total.as_ref().zip(self.position(column))?;
        let marks =
            DecimalMarks::among(self.rows.iter().chain([row]).filter_map(|row| row.cell(position)));
        let stated = marks.dollars(row.cell(position)?).ok()?;
        (Amount::checked_sum(amounts.iter().copied()) != Ok(stated))
            .then(|| cell_flaw(Problem::TotalDiffers, row, column, row.text(position)))
    }

    /// The faults that belong to no one column. A row named here must not be acted on, even if
    /// each of its cells reads well.
    pub fn flaws(&self) -> Vec<Flaw> {
        // Some programs end every line but the header with a comma.
        let has_usual_rows =
            self.rows.len() == 1 || self.rows.windows(2).any(|two| two[0].width != two[1].width);
        let has_surplus = |row: &Row| {
            let last = row.cells.last().zip(self.header.width);
            last.is_some_and(|(cell, width)| cell.position >= width)
                || (has_usual_rows && self.is_pushed_right(row))
        };
        let above = self.rows_above_header.iter().map(|row| row.flaw(Problem::RowAboveHeader));
        let below = self.rows.iter().filter_map(|row| match row.is_hidden {
            true => Some(row.flaw(Problem::RowHidden)),
            false => has_surplus(row).then(|| row.flaw(Problem::RowSurplusCells)),
        });
        above.chain(below).collect()
    }

    fn position(&self, column: &Column) -> Option<usize> {
        self.header.places.iter().find(|place| place.name == column.name).map(|at| at.position)
    }

    fn read_cell<T>(
        &self,
        row: &Row,
        column: &Column,
        read: impl Fn(Option<&Cell>) -> Result<T, Problem>,
    ) -> Result<T, Flaw> {
        let cell = self.position(column).and_then(|position| row.cell(position));
        read(cell).map_err(|problem| {
            let text = cell.map_or("", |cell| &cell.text);
            cell_flaw(problem, row, column, text)
        })
    }

    /// A column that nobody asked for can still say that an amount is not what it seems.
    fn contradiction<'a>(&self, row: &'a Row, amount: Amount) -> Option<(Problem, &'a str)> {
        let is_ignored =
            |cell: &&Cell| self.header.places.iter().all(|at| at.position != cell.position);
        row.cells
            .iter()
            .filter(is_ignored)
            .find_map(|cell| Some((values::contradiction(&cell.text, amount)?, cell.text.as_str())))
    }

    fn other_currency<'a>(&self, row: &'a Row) -> Option<(Problem, &'a str)> {
        let positions = &self.header.currency_positions;
        let mut cells = row.cells.iter().filter(|c| positions.binary_search(&c.position).is_ok());
        cells.find_map(|cell| {
            let unit = values::unit_named(&key(unguarded(&cell.text)));
            Some((unit.unwrap_or(Unit::OtherCurrency).problem()?, cell.text.as_str()))
        })
    }
}

fn cell_flaw(problem: Problem, row: &Row, column: &Column, text: &str) -> Flaw {
    Flaw::new(problem).in_row(row.number).in_column(column.name).quoting(text)
}
