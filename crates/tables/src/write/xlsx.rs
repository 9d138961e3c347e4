use rust_xlsxwriter::{Format, FormatAlign, Workbook, XlsxError};

use super::{Heading, Value};
use crate::workbook::float;

const MAX_CELL_CHARS: usize = 32_767;
const NARROWEST: u32 = 10;
const WIDEST: u32 = 60;

pub fn write(
    headings: &[Heading],
    rows: impl IntoIterator<Item = Vec<Value>>,
) -> Result<Vec<u8>, XlsxError> {
    // Formatted as text, an id also stays whole when someone edits it.
    let text_format = Format::new().set_num_format("@");
    let amount_format = Format::new().set_num_format("#,##0.00");
    let count_format = Format::new().set_num_format("0");
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet();
    let mut widths: Vec<u32> = headings.iter().map(|heading| width(&heading.label)).collect();

    for (column, heading) in (0..=u16::MAX).zip(headings) {
        let align = if heading.is_amount { FormatAlign::Right } else { FormatAlign::Left };
        let format = Format::new().set_bold().set_align(align);
        // For the rows that a person adds, as to a template.
        sheet.set_column_format(
            column,
            if heading.is_amount { &amount_format } else { &text_format },
        )?;
        sheet.write_string_with_format(0, column, &heading.label, &format)?;
    }
    for (row, values) in (1..=u32::MAX).zip(rows) {
        for (column, value) in (0..=u16::MAX).zip(values) {
            let (text, number, format) = match value {
                Value::Blank => continue,
                Value::Text(text) => {
                    (text.chars().take(MAX_CELL_CHARS).collect(), None, &text_format)
                }
                Value::Amount(sum) => (sum.to_string(), float::from_amount(sum), &amount_format),
                Value::Count(count) => (count.to_string(), float::from_count(count), &count_format),
            };
            if let Some(widest) = widths.get_mut(usize::from(column)) {
                *widest = width(&text).max(*widest);
            }
            match number {
                Some(number) => sheet.write_number_with_format(row, column, number, format)?,
                None => sheet.write_string_with_format(row, column, text, &text_format)?,
            };
        }
    }
    for (column, width) in (0..=u16::MAX).zip(widths) {
        sheet.set_column_width(column, width)?;
    }
    sheet.set_freeze_panes(1, 0)?;
    workbook.save_to_buffer()
}

/// In digits, with room for thousands separators. A Chinese character takes two.
fn width(text: &str) -> u32 {
    let each = text.chars().take(WIDEST as usize).map(|c| if c < '\u{2E80}' { 1 } else { 2 });
    (each.sum::<u32>() + 4).clamp(NARROWEST, WIDEST)
}
