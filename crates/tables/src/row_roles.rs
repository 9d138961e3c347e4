//! Tells data from the other rows that people put in a table.

use crate::{Content, header::Header, heading::is_total_label, row::Row, values};

/// Such as a form's spare row, which holds only its running number. A short line may be data with
/// the wrong delimiter, and a UIN elsewhere may be data that slipped sideways, so those are kept.
pub fn is_unfilled(row: &Row, header: &Header) -> bool {
    row.width >= header.width
        && header.places.iter().all(|at| row.cell(at.position).is_none())
        && !row.cells.iter().any(values::looks_like_uin)
}

/// Removes a closing total, with the lines below it on which people sign.
pub fn take_total(rows: &mut Vec<Row>, header: &Header) -> Option<Row> {
    let is_sign_off = |row: &Row| {
        !is_whole_record(row, header)
            && !row.cells.iter().any(values::looks_like_uin)
            && header
                .places
                .iter()
                .all(|place| !place.is_required || !values::is_amount(row.text(place.position)))
    };
    let position = rows.iter().rposition(|row| is_total(row, header) || !is_sign_off(row))?;
    is_total(&rows[position], header).then(|| rows.split_off(position).swap_remove(0))
}

/// A row that identifies someone is never a total, even if they are called Total.
fn is_total(row: &Row, header: &Header) -> bool {
    if header.content == Content::Records {
        return !is_whole_record(row, header)
            && row.cells.first().is_some_and(|cell| is_total_label(&cell.text));
    }
    match header.places.first().and_then(|place| row.cell(place.position)) {
        Some(identity) => is_total_label(&identity.text),
        None => row.cells.iter().any(|cell| is_total_label(&cell.text)),
    }
}

/// Sorting a sheet together with its header leaves data above it.
pub fn looks_like_data(row: &Row, header: &Header) -> bool {
    if header.content == Content::Records {
        return is_whole_record(row, header)
            && header.required().any(|place| values::is_number(row.text(place.position)));
    }
    let identity = header.places.first().and_then(|place| row.cell(place.position));
    identity.is_some_and(values::looks_like_uin)
        && header.required().all(|place| row.text(place.position).contains(char::is_numeric))
}

fn is_whole_record(row: &Row, header: &Header) -> bool {
    header.content == Content::Records
        && header.required().all(|place| row.cell(place.position).is_some())
}
