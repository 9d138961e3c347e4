//! Notices an unquoted `1,200.00` in a comma-separated file. It need not leave a surplus cell:
//! where the reason was left off, it reads as 1 dollar for the reason `200.00`.

use super::is_amount;
use crate::{
    header::Header,
    row::{Kind, Row},
};

const ROWS_OF_A_PATTERN: usize = 3;

pub struct SplitAmounts {
    position: usize,
    next_column_has_own_numbers: bool,
}

impl SplitAmounts {
    pub fn new(rows: &[Row], position: usize, header: &Header) -> Self {
        // A column that the import asks for may be free text, where a number proves nothing.
        let is_next_ignored = header.places.iter().all(|place| place.position != position + 1);
        let is_regular = rows.iter().all(|row| {
            let next = row.text(position + 1);
            row.width == header.width && (next.is_empty() || is_amount(next))
        });
        let with_next = Vec::from_iter(rows.iter().filter(|row| row.cell(position + 1).is_some()));
        let one_stands_alone = with_next.iter().any(|row| rejoined(row, position).is_none());
        // Such as months or quantities, each of which could pass for cents.
        let are_small_counts = rows.len() >= ROWS_OF_A_PATTERN
            && with_next.len() == rows.len()
            && rows.iter().any(|row| row.text(position + 1).len() < 3);
        let next_column_has_own_numbers =
            is_next_ignored && is_regular && (one_stands_alone || are_small_counts);
        Self { position, next_column_has_own_numbers }
    }

    /// The amount as it was probably typed, if it seems split.
    pub fn in_row(&self, row: &Row) -> Option<String> {
        rejoined(row, self.position).filter(|_| !self.next_column_has_own_numbers)
    }
}

fn rejoined(row: &Row, position: usize) -> Option<String> {
    let bare = |at| row.cell(at).filter(|cell| cell.kind == Kind::BetweenCommas);
    let head = &bare(position)?.text;
    let mut whole = head.clone();
    // Three commas are more than any amount within the limit has.
    for tail in (position + 1..=position + 3).map_while(bare) {
        // No decimals or group run to four digits, but a year or a UIN does.
        if !(1..=3).contains(&tail.text.chars().take_while(|c| c.is_numeric()).count()) {
            return None;
        }
        whole = format!("{whole},{}", tail.text);
        if is_amount(&whole) {
            return Some(whole);
        }
    }
    None
}
