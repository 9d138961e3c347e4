//! Money in any currency, percentages and rates.

use model::{Cash, Currency, Percent, Problem, Rate};
use rust_decimal::Decimal;

use super::{
    DecimalMarks, Unit,
    currency::{currencies_marked, currency_named},
    numeral::Digits,
    unit_named,
    written::Written,
};
use crate::row::{Cell, Kind, Shown};

/// A subtraction in a spreadsheet leaves dust below this many decimals.
const TRUE_DECIMALS: u32 = 10;
const DUST_FREE_CASH_DECIMALS: u32 = 6;

/// An amount whose currency is named elsewhere, such as in another column.
#[derive(Debug, Clone)]
pub struct Sum {
    number: Number,
    marks: Vec<String>,
}

#[derive(Debug, Clone, Copy)]
enum Number {
    Certain(Decimal),
    /// Such as `1,200` or `1.200`, where no other cell shows which mark precedes the decimals.
    Either {
        with_point: Decimal,
        with_comma: Decimal,
    },
}

impl Sum {
    /// The one that its cell or its heading names.
    pub fn currency(&self) -> Option<Currency> {
        self.marks.iter().find_map(|mark| currency_named(mark))
    }

    /// Signed, and possibly zero.
    pub fn cash(&self, currency: Currency) -> Result<Cash, Problem> {
        if self.marks.iter().any(|mark| !currencies_marked(mark).contains(&currency)) {
            return Err(Problem::CurrencyDiffers);
        }
        let has_thousandths = currency.decimal_places() == 3;
        let number = match self.number {
            Number::Certain(number) => number.round_dp(DUST_FREE_CASH_DECIMALS),
            // As in a form: a comma parts thousands, and a point needs a currency with such decimals.
            Number::Either { with_point, with_comma }
                if has_thousandths == (with_point.abs() < with_comma.abs()) =>
            {
                with_point
            }
            Number::Either { .. } => return Err(Problem::AmountAmbiguous),
        };
        match Cash::read_typed(&number.normalize().to_string(), currency) {
            Err(Problem::AmountZero) => Ok(Cash::zero(currency)),
            read => read,
        }
    }

    pub(crate) fn under(mut self, heading: Option<Currency>) -> Self {
        self.marks.extend(heading.map(|currency| currency.to_string()));
        self
    }
}

impl DecimalMarks {
    /// Unlike dollars, these numbers may have any marks around them and any number of decimals.
    pub fn among_numbers<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let texts = cells.filter(|cell| !matches!(cell.kind, Kind::Number(_)));
        let mut marks = Self { points: 0, commas: 0 };
        for written in texts.filter_map(|cell| Written::with_any_marks(&cell.text).ok()) {
            marks.points +=
                usize::from(written.with_point.is_some() && written.with_comma.is_none());
            marks.commas +=
                usize::from(written.with_comma.is_some() && written.with_point.is_none());
        }
        marks
    }

    /// `others`, if these settle nothing.
    pub fn or(self, others: impl FnOnce() -> Self) -> Self {
        if self.settle_nothing() { others() } else { self }
    }

    fn settle_nothing(&self) -> bool {
        (self.points, self.commas) == (0, 0)
    }

    pub fn sum(&self, cell: &Cell) -> Result<Sum, Problem> {
        let (number, marks) = self.number(cell)?;
        match marks.iter().find(|mark| currencies_marked(mark).is_empty()) {
            None => Ok(Sum { number, marks }),
            Some(mark) => Err(match unit_named(mark) {
                Some(Unit::Scaled) => Problem::AmountScaled,
                Some(_) => Problem::CurrencyDiffers,
                None => Problem::AmountNotANumber,
            }),
        }
    }

    pub fn percent(&self, cell: &Cell) -> Result<Percent, Problem> {
        let (number, marks) = self.number(cell).map_err(as_any_number)?;
        if marks.iter().any(|mark| mark != "%") {
            return Err(Problem::NotANumber);
        }
        let percent = match number {
            Number::Certain(number) => number,
            // No percentage runs to thousands.
            Number::Either { with_point, with_comma } => {
                std::cmp::min_by_key(with_point, with_comma, Decimal::abs)
            }
        };
        percent.normalize().to_string().parse()
    }

    pub fn rate(&self, cell: &Cell) -> Result<Rate, Problem> {
        match self.number(cell).map_err(as_any_number)? {
            (_, marks) if marks.iter().any(|mark| currencies_marked(mark).is_empty()) => {
                Err(Problem::NotANumber)
            }
            (Number::Certain(rate), _) => rate.normalize().to_string().parse(),
            (Number::Either { .. }, _) => Err(Problem::AmountAmbiguous),
        }
    }

    fn number(&self, cell: &Cell) -> Result<(Number, Vec<String>), Problem> {
        let stored = |factor: Decimal| {
            let number = cell.text.parse::<Decimal>().ok().and_then(|it| it.checked_mul(factor));
            Ok(Number::Certain(number.ok_or(Problem::NumberTooLarge)?.round_dp(TRUE_DECIMALS)))
        };
        match cell.kind {
            Kind::Date => Err(Problem::CellIsDate),
            Kind::Error => Err(Problem::CellIsError),
            Kind::Number(Shown::NotAsDollars(Problem::AmountScaled)) => Err(Problem::AmountScaled),
            Kind::Number(Shown::AsPercent) => Ok((stored(Decimal::ONE_HUNDRED)?, vec!["%".into()])),
            Kind::Number(_) => Ok((stored(Decimal::ONE)?, Vec::new())),
            _ => self.spelled(Written::with_any_marks(&cell.text)?),
        }
    }

    fn spelled(&self, written: Written) -> Result<(Number, Vec<String>), Problem> {
        let sign = if written.is_negative { "-" } else { "" };
        let value = |Digits { whole, fraction }| {
            let number = format!("{sign}0{whole}.{fraction}0").parse::<Decimal>();
            number.map(|it| it.round_dp(TRUE_DECIMALS)).map_err(|_| Problem::NumberTooLarge)
        };
        let number =
            match (self.settle(written.clone()), written.with_point.zip(written.with_comma)) {
                (Err(Problem::AmountAmbiguous), Some((point, comma))) if self.settle_nothing() => {
                    Number::Either { with_point: value(point)?, with_comma: value(comma)? }
                }
                (settled, _) => Number::Certain(value(settled?)?),
            };
        Ok((number, written.marks))
    }
}

/// Whether `text` is one under either decimal mark, perhaps of some currency or in percent.
pub fn is_number(text: &str) -> bool {
    Written::with_any_marks(text).is_ok_and(|Written { with_point, with_comma, marks, .. }| {
        with_point.or(with_comma).is_some()
            && marks.iter().all(|mark| mark == "%" || !currencies_marked(mark).is_empty())
    })
}

fn as_any_number(problem: Problem) -> Problem {
    if problem == Problem::AmountNotANumber { Problem::NotANumber } else { problem }
}
