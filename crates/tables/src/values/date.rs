//! Days and months, in any country's order.

use jiff::civil::Date;
use model::{Month, Problem};

use crate::{
    fold::folded,
    formula_guard::unwrapped_number,
    row::{Cell, Kind},
};

const MAX_DATE_BYTES: usize = 64;
const MONTHS: &str =
    "january february march april may june july august september october november december";
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: [&str; 5] = ["st", "nd", "rd", "th", "of"];
/// Where the year, the month and the day stand.
const ORDERS: [[usize; 3]; 3] = [[2, 1, 0], [2, 0, 1], [0, 1, 2]];

#[derive(Clone, Copy)]
enum Part {
    Number { value: i16, digits: usize },
    MonthName(i8),
}

/// Which of [`ORDERS`] fit all of a table's dates that leave their order open.
pub struct DayOrders([bool; 3]);

impl DayOrders {
    pub fn among<'a>(cells: impl Iterator<Item = &'a Cell>) -> Self {
        let mut fitting = [true; 3];
        for parts in cells.filter_map(parts).filter(|parts| !shows_its_order(parts)) {
            let readings = readings(&parts);
            // What is no date at all says nothing about the others.
            if readings.iter().any(Option::is_some) {
                fitting = std::array::from_fn(|order| fitting[order] && readings[order].is_some());
            }
        }
        Self(fitting)
    }

    pub fn day(&self, cell: &Cell) -> Result<Date, Problem> {
        if cell.kind == Kind::Error {
            return Err(Problem::CellIsError);
        }
        let parts = parts(cell).ok_or(Problem::NotADate)?;
        let readings = readings(&parts);
        let first = readings.into_iter().flatten().next().ok_or(Problem::NotADate)?;
        if shows_its_order(&parts) {
            return Ok(first);
        }
        let fitting =
            readings.into_iter().zip(self.0).filter_map(|(day, fits)| day.filter(|_| fits));
        the_only(fitting, Problem::DateMixedOrders)
    }
}

/// A spreadsheet turns `2026-10` into that month's first day, and a period may end on a last one.
pub fn month(cell: &Cell) -> Result<Month, Problem> {
    // As a number, `2026.10` has become `2026.1`, and a CSV file keeps that as text.
    let is_fraction = matches!(cell.kind, Kind::Number(_)) && cell.text.contains('.')
        || cell.text.split_once('.').is_some_and(|(_, rest)| rest == "1");
    let parts = parts(cell).filter(|_| !is_fraction).ok_or(Problem::NotAMonth)?;
    let days = match parts[..] {
        [year @ Part::Number { digits: 4, .. }, month]
        | [month, year @ Part::Number { digits: 4, .. }]
        | [month @ Part::MonthName(_), year] => {
            vec![date_of([year, month, Part::Number { value: 1, digits: 1 }])]
        }
        _ => readings(&parts).to_vec(),
    };
    let edges = days
        .into_iter()
        .flatten()
        .filter(|day| [day.first_of_month(), day.last_of_month()].contains(day));
    the_only(edges.map(Month::of), Problem::NotAMonth)
}

fn the_only<T: PartialEq>(
    mut all: impl Iterator<Item = T>,
    if_none: Problem,
) -> Result<T, Problem> {
    let first = all.next().ok_or(if_none)?;
    all.all(|other| other == first).then_some(first).ok_or(Problem::DateAmbiguous)
}

fn shows_its_order(parts: &[Part]) -> bool {
    matches!(parts.first(), Some(Part::Number { digits: 4, .. }))
        || parts.iter().any(|part| matches!(part, Part::MonthName(_)))
}

/// One for each of [`ORDERS`].
fn readings(parts: &[Part]) -> [Option<Date>; 3] {
    let parts = <[Part; 3]>::try_from(parts).ok();
    ORDERS.map(|order| parts.and_then(|parts| date_of(order.map(|place| parts[place]))))
}

fn date_of([year, month, day]: [Part; 3]) -> Option<Date> {
    let small = |part| match part {
        Part::Number { value, digits: 1..=2 } => i8::try_from(value).ok(),
        _ => None,
    };
    let year = match year {
        Part::Number { value, digits: 2 } => 2000 + value,
        Part::Number { value: value @ 2000..=2999, digits: 4 } => value,
        _ => return None,
    };
    let month = if let Part::MonthName(number) = month { number } else { small(month)? };
    Date::new(year, month, small(day)?).ok()
}

/// Without its time of day and its weekday.
fn parts(cell: &Cell) -> Option<Vec<Part>> {
    let text = (cell.text.len() <= MAX_DATE_BYTES).then(|| folded(&cell.text))?;
    let text = unwrapped_number(&text);
    let text = text.split_once(':').map_or(text, |(up_to_hour, _)| {
        let date = up_to_hour.trim_end_matches(|c: char| c.is_ascii_digit());
        date.strip_suffix('t').unwrap_or(date)
    });
    let kind = |byte: &u8| (byte.is_ascii_digit(), byte.is_ascii_alphabetic());
    let runs = text.as_bytes().chunk_by(|one, next| kind(one) == kind(next));
    let mut parts = Vec::new();
    for run in runs.filter(|run| run[0].is_ascii_alphanumeric()) {
        let word = str::from_utf8(run).ok()?;
        let among =
            |names: &str| names.split(' ').position(|it| word.len() >= 3 && it.starts_with(word));
        if let Some(index) = among(MONTHS) {
            parts.push(Part::MonthName(i8::try_from(index).ok()? + 1));
        } else if among(WEEKDAYS).is_none() && !FILLERS.contains(&word) {
            let pieces = match word.len() {
                6 => vec![&word[..4], &word[4..]],
                8 => vec![&word[..4], &word[4..6], &word[6..]],
                _ => vec![word],
            };
            for piece in pieces {
                parts.push(Part::Number { value: piece.parse().ok()?, digits: piece.len() });
            }
        }
    }
    Some(parts)
}
