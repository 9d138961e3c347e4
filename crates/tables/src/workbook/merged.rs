//! A cell that is merged over several rows speaks for each of them.

use calamine::Dimensions;

use crate::{
    Content, Flaw,
    header::Header,
    row::{Budget, Cell, Row},
    values,
};

/// An amount may be meant for each row or for all of them together, so its other rows stay blank.
pub fn spread_down(
    merged: &[Dimensions],
    header: &Header,
    rows: &mut [Row],
    budget: &mut Budget,
) -> Result<(), Flaw> {
    let is_amount = |cell: &Cell| {
        header.places.iter().skip(1).any(|at| at.is_required && at.position == cell.position)
            && (header.content == Content::InDollars || values::is_number(&cell.text))
    };
    for &Dimensions { start: (top, left), end: (bottom, _) } in merged {
        let (first, last, position) = (top as usize + 1, bottom as usize + 1, left as usize);
        let Ok(index) = rows.binary_search_by_key(&first, |row| row.number) else { continue };
        let counts = |cell: &&Cell| first > header.row_number && !is_amount(cell);
        let Some(cell) = rows[index].cell(position).filter(counts).cloned() else { continue };
        for row in rows[index + 1..].iter_mut().take_while(|row| row.number <= last) {
            let copy = budget.cell(position, &cell.text, cell.kind)?;
            if let Err(place) = row.cells.binary_search_by_key(&position, |cell| cell.position) {
                row.cells.splice(place..place, copy);
            }
        }
    }
    Ok(())
}
