//! Reads a sheet cell by cell. A whole range would allocate every gap up to its farthest cell.

use std::{
    borrow::Cow,
    collections::{HashMap, HashSet},
    io::Cursor,
};

use calamine::{DataRef, ExcelDateTime, Xlsx};
use model::Problem;

use super::{damaged, float, number_format::shown_by};
use crate::{
    Flaw,
    row::{Budget, Kind, Row, Shown},
};

/// The first rows that hold anything, `limit` at most.
pub fn rows(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    limit: usize,
    budget: &mut Budget,
) -> Result<Vec<Row>, Flaw> {
    let uncalculated = uncalculated_formulas(workbook, name, limit)?;
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let mut shown_by_style = HashMap::new();
    let mut rows: Vec<Row> = Vec::new();
    let mut previous = None;
    while let Some((cell, style)) = reader.next_cell_with_style_id().map_err(damaged)? {
        let shown = *shown_by_style.entry(style).or_insert_with(|| {
            let format = reader.styles().get(style).and_then(|style| style.number_format.as_ref());
            format.map_or(Shown::Plainly, |format| shown_by(&format.format_code))
        });
        let (text, kind) = match uncalculated.contains(&cell.get_position()) {
            true => ("=".into(), Kind::Error),
            false => content(cell.get_value(), shown),
        };
        let (index, position) = cell.get_position();
        let Some(cell) = budget.cell(position as usize, &text, kind)? else { continue };
        // Excel, too, refuses cells that are out of order or given twice.
        if previous.replace((index, position)) >= Some((index, position)) {
            return Err(Flaw::new(Problem::TableDamaged));
        }
        let (number, is_full) = (index as usize + 1, rows.len() == limit);
        match rows.last_mut() {
            Some(row) if row.number == number => row.cells.push(cell),
            _ if is_full => break,
            _ => rows.push(Row { cells: vec![cell], ..Row::new(number) }),
        }
    }
    Ok(rows)
}

/// Some programs save a formula without its result, which would pass for an empty cell.
fn uncalculated_formulas(
    workbook: &mut Xlsx<Cursor<&[u8]>>,
    name: &str,
    row_limit: usize,
) -> Result<HashSet<(u32, u32)>, Flaw> {
    let mut reader = workbook.worksheet_cells_reader(name).map_err(damaged)?;
    let (mut positions, mut filled_rows) = (HashSet::new(), HashSet::new());
    while filled_rows.len() <= row_limit
        && let Some(cell) = reader.next_cell_with_formula_metadata().map_err(damaged)?
    {
        if cell.value != DataRef::Empty {
            filled_rows.insert(cell.pos.0);
        } else if cell.formula.is_some() {
            positions.insert(cell.pos);
        }
    }
    Ok(positions)
}

fn content<'a>(value: &'a DataRef, shown: Shown) -> (Cow<'a, str>, Kind) {
    match value {
        DataRef::Empty => ("".into(), Kind::WorkbookText),
        DataRef::String(text) => (text.into(), Kind::WorkbookText),
        DataRef::SharedString(text) => ((*text).into(), Kind::WorkbookText),
        DataRef::Bool(true) => ("TRUE".into(), Kind::WorkbookText),
        DataRef::Bool(false) => ("FALSE".into(), Kind::WorkbookText),
        DataRef::Int(number) => (number.to_string().into(), Kind::Number(shown)),
        DataRef::Float(number) => match float::to_decimal(*number) {
            Some(text) => (text.into(), Kind::Number(shown)),
            None => ("#NUM!".into(), Kind::Error),
        },
        DataRef::DateTime(moment) => (date_text(moment).into(), Kind::Date),
        DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => (text.into(), Kind::Date),
        DataRef::Error(error) => (error.to_string().into(), Kind::Error),
    }
}

fn date_text(moment: &ExcelDateTime) -> String {
    // The day after 9999-12-31, where a spreadsheet's calendar ends.
    const END_OF_CALENDAR: f64 = 2_958_466.0;
    let days = moment.as_f64();
    if moment.is_duration() || !(0.0..END_OF_CALENDAR).contains(&days) {
        return float::to_decimal(days).unwrap_or_else(|| "#NUM!".into());
    }
    let (year, month, day, hour, minute, ..) = moment.to_ymd_hms_milli();
    match (hour, minute) {
        _ if days < 1.0 => format!("{hour:02}:{minute:02}"),
        (0, 0) => format!("{year}-{month:02}-{day:02}"),
        _ => format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}"),
    }
}
