//! Notices an unquoted `1,200.00` in a comma-separated file. It need not leave a surplus cell: where
//! the reason was left off, it reads as 1 dollar for the reason `200.00`.

use super::is_amount;
use crate::row::{Kind, Row};

pub struct SplitAmounts {
    position: usize,
    next_column_has_own_numbers: bool,
}

impl SplitAmounts {
    pub fn new(rows: &[Row], position: usize, header_width: Option<usize>) -> Self {
        let mut with_next = rows.iter().filter(|row| row.cell(position + 1).is_some());
        let next_column_has_own_numbers = rows.iter().all(|row| row.width == header_width)
            && with_next.clone().all(|row| is_amount(row.text(position + 1)))
            && with_next.any(|row| rejoined(row, position).is_none());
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
