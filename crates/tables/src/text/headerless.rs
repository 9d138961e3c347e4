//! Pasted cells without their header.

use crate::{
    Column,
    header::{Header, Place},
    heading::is_total_label,
    row::Row,
    values::{is_amount, looks_like_uin},
};

/// Takes the columns in their declared order, unless the cells leave room for another reading.
pub fn implied_header(rows: &[Row], columns: &[Column]) -> Option<Header> {
    let rows = match rows {
        [data @ .., last] if is_total_label(last.text(0)) => data,
        _ => rows,
    };
    let filled_width = rows.iter().filter_map(|row| Some(row.cells.last()?.position + 1)).max()?;
    let fits = |(position, column): (usize, &Column)| match column.is_required {
        true => position < filled_width,
        // A second column of numbers might be the one that is meant as the amount.
        false => !rows.iter().any(|row| is_amount(row.text(position))),
    };
    let is_clear = filled_width <= columns.len()
        && rows.iter().all(|row| row.cell(0).is_some_and(looks_like_uin))
        && columns.iter().enumerate().all(fits);
    let place =
        |(position, &Column { name, is_required, .. })| Place { name, position, is_required };
    let places = columns.iter().enumerate().map(place).collect();
    is_clear.then(|| Header { places, width: Some(columns.len()), ..Header::default() })
}
