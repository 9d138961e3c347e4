//! The columns of a table of records, whose cells may be blank and whose money is in any currency.

use jiff::civil::Date;
use model::{Cash, Currency, Month, Percent, Problem, Rate};

use super::{Table, cell_flaw};
use crate::{
    Column, Content, Flaw, Sum,
    row::{Cell, Kind, Row, Shown},
    values::{self, DayOrders, DecimalMarks, SplitAmounts},
};

/// One for each row. `None` where the cell is blank, or the column absent.
pub type Cells<T> = Vec<Result<Option<T>, Flaw>>;

impl Table {
    /// As they were typed, with any zeros in front.
    pub fn ids(&self, column: &Column) -> Cells<String> {
        self.cells(column, values::id)
    }

    /// The table's other `numbers` help to settle which mark precedes the decimals.
    pub fn sums(&self, column: &Column, numbers: &[Column]) -> Cells<Sum> {
        let (marks, heading) = (self.marks(column, numbers), self.currency_in_heading(column));
        let splits =
            self.position(column).map(|at| (at, SplitAmounts::new(&self.rows, at, &self.header)));
        let checked = |(row, sum): (&Row, _)| {
            // Otherwise it is more likely a whole amount beside a small number.
            let may_be_split = |at: usize| {
                let next = row.text(at + 1).chars().take_while(char::is_ascii_digit);
                let digits = row.text(at).chars().filter(char::is_ascii_digit);
                row.width > self.header.width || (digits.count() <= 3 && next.count() == 3)
            };
            let splits = splits.as_ref().filter(|(at, _)| may_be_split(*at));
            match splits.and_then(|(_, splits)| splits.in_row(row)) {
                Some(whole) => Err(cell_flaw(Problem::AmountSplit, row, column, &whole)),
                None => sum,
            }
        };
        let sums = self.cells(column, |cell| Ok(marks.sum(cell)?.under(heading)));
        self.rows.iter().zip(sums).map(checked).collect()
    }

    /// Signed. `7.5`, `7.5%` and a cell that shows 0.075 as a percentage are the same.
    pub fn percents(&self, column: &Column) -> Cells<Percent> {
        let marks = self.marks(column, &[]);
        let has_sign = |cell: &Cell| {
            cell.kind == Kind::Number(Shown::AsPercent) || cell.text.contains(['%', '％'])
        };
        let has_signs = self.filled(column).any(has_sign);
        self.cells(column, |cell| match marks.percent(cell)? {
            // It may well be a cell that has lost its format.
            percent if percent.is_under_one() && has_signs && !has_sign(cell) => {
                Err(Problem::PercentAmbiguous)
            }
            percent => Ok(percent),
        })
    }

    pub fn rates(&self, column: &Column, numbers: &[Column]) -> Cells<Rate> {
        let marks = self.marks(column, numbers);
        self.cells(column, |cell| marks.rate(cell))
    }

    /// All of the table's `dates` together settle whether the day or the month comes first.
    pub fn days(&self, column: &Column, dates: &[Column]) -> Cells<Date> {
        let orders = DayOrders::among(dates.iter().flat_map(|column| self.filled(column)));
        self.cells(column, |cell| orders.day(cell))
    }

    pub fn months(&self, column: &Column) -> Cells<Month> {
        self.cells(column, values::month)
    }

    /// As [`Self::wrong_total`], for the sum of all of the column's amounts.
    pub fn total_other_than(&self, column: &Column, sum: Cash) -> Option<Flaw> {
        let (row, position) = self.total.as_ref().zip(self.position(column))?;
        let cell = row.cell(position)?;
        let marks = DecimalMarks::among_numbers(self.filled(column).chain([cell]));
        let stated = marks.sum(cell).ok()?.cash(sum.currency).ok()?;
        (stated != sum).then(|| cell_flaw(Problem::TotalDiffers, row, column, &cell.text))
    }

    pub fn has(&self, column: &Column) -> bool {
        self.position(column).is_some()
    }

    /// The heading and the texts of each column that holds something and was not asked for. One may be misspelt.
    pub fn ignored_columns(&self) -> Vec<(String, Vec<&str>)> {
        let is_read = |position| self.header.places.iter().any(|place| place.position == position);
        let unread = self.header.headings.iter().filter(|(position, _)| !is_read(*position));
        let columns = unread.map(|(position, heading)| {
            let cells = self.rows.iter().filter_map(|row| row.cell(*position));
            (Flaw::shortened(heading), Vec::from_iter(cells.map(|cell| cell.text.as_str())))
        });
        columns.filter(|(_, texts)| !texts.is_empty()).collect()
    }

    /// An unquoted comma in an address moves the later cells on, even if the last of them is blank.
    pub(super) fn is_pushed_right(&self, row: &Row) -> bool {
        self.header.content == Content::Records
            && row.width > self.header.width
            && row.cells.iter().any(|cell| cell.kind == Kind::BetweenCommas)
    }

    fn cells<T>(&self, column: &Column, read: impl Fn(&Cell) -> Result<T, Problem>) -> Cells<T> {
        let read = |cell: Option<&Cell>| cell.map(&read).transpose();
        self.rows.iter().map(|row| self.read_cell(row, column, read)).collect()
    }

    fn filled(&self, column: &Column) -> impl Iterator<Item = &Cell> + use<'_> {
        let position = self.position(column);
        self.rows.iter().filter_map(move |row| row.cell(position?))
    }

    fn marks(&self, column: &Column, others: &[Column]) -> DecimalMarks {
        let own = DecimalMarks::among_numbers(self.filled(column));
        own.or(|| DecimalMarks::among_numbers(others.iter().flat_map(|other| self.filled(other))))
    }

    /// Such as `Amount (SGD)`.
    fn currency_in_heading(&self, column: &Column) -> Option<Currency> {
        let position = self.position(column)?;
        let (_, heading) = self.header.headings.iter().find(|(at, _)| *at == position)?;
        heading
            .split([' ', '(', ')', '（', '）', '[', ']', '_', '/'])
            .find_map(values::currency_named)
    }
}
