use std::io;

use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::{Heading, ValueRef};
use crate::workbook::float;

const MAX_CELL_CHARS: usize = 32_767;
const NARROWEST: u32 = 10;
const WIDEST: u32 = 60;
/// The XML around one cell or row, at most.
const MARKUP_BYTES: u64 = 80;

pub struct Sheets {
    workbook: Workbook,
    /// The one being filled. The workbook has those before it.
    sheet: Worksheet,
    headings: Vec<Heading>,
    styles: Styles,
    widths: Vec<u32>,
    sheet_rows: u32,
    next_row: u32,
    /// No less than the size of this sheet's XML.
    sheet_bytes: u64,
}

struct Styles {
    text: Format,
    amount: Format,
    whole: Format,
    fraction: Format,
    date: Format,
    time: Format,
}

impl Styles {
    fn new() -> Self {
        let style = |pattern| Format::new().set_num_format(pattern);
        Self {
            // Formatted as text, an id also stays whole when someone edits it.
            text: style("@"),
            amount: style("#,##0.00######"),
            whole: style("0"),
            fraction: style("0.0##############"),
            date: style("yyyy-mm-dd").set_align(FormatAlign::Left),
            time: style("yyyy-mm-dd hh:mm:ss").set_align(FormatAlign::Left),
        }
    }
}

impl Sheets {
    pub fn new(headings: &[Heading], sheet_rows: u32) -> Result<Self, XlsxError> {
        let mut workbook = Workbook::new();
        let mut sheets = Self {
            sheet: workbook.new_worksheet_with_constant_memory()?,
            workbook,
            headings: headings.to_vec(),
            styles: Styles::new(),
            widths: headings.iter().map(|heading| width(&heading.label)).collect(),
            sheet_rows,
            next_row: 0,
            sheet_bytes: 0,
        };
        sheets.write_header()?;
        Ok(sheets)
    }

    fn write_header(&mut self) -> Result<(), XlsxError> {
        for (column, heading) in (0..=u16::MAX).zip(&self.headings) {
            let (align, style) = if heading.is_number {
                (FormatAlign::Right, &self.styles.amount)
            } else {
                (FormatAlign::Left, &self.styles.text)
            };
            // For cells without a style, and for the rows that a person adds, as to a template.
            self.sheet.set_column_format(column, style)?;
            let bold = Format::new().set_bold().set_align(align);
            self.sheet.write_string_with_format(0, column, &heading.label, &bold)?;
        }
        self.sheet.set_freeze_panes(1, 0)?;
        (self.next_row, self.sheet_bytes) = (1, 0);
        Ok(())
    }

    pub fn row<'a>(
        &mut self,
        values: impl IntoIterator<Item = ValueRef<'a>>,
    ) -> Result<(), XlsxError> {
        if self.next_row >= self.sheet_rows {
            let next = self.workbook.new_worksheet_with_constant_memory()?;
            self.close_sheet(next)?;
            self.write_header()?;
        }
        for (column, value) in (0..=u16::MAX).zip(values) {
            self.cell(column, value)?;
        }
        self.next_row += 1;
        self.sheet_bytes += MARKUP_BYTES;
        Ok(())
    }

    fn cell(&mut self, column: u16, value: ValueRef) -> Result<(), XlsxError> {
        let Styles { text: text_style, amount, whole, fraction, date, time } = &self.styles;
        let is_amount = matches!(value, ValueRef::Amount(_));
        // What a spreadsheet cannot hold as a number is written as text.
        let (number, style, text) = match value {
            ValueRef::Blank => return Ok(()),
            ValueRef::Text(text) if text.len() <= MAX_CELL_CHARS => {
                (None, text_style, text.into_owned())
            }
            ValueRef::Text(text) => (None, text_style, text.chars().take(MAX_CELL_CHARS).collect()),
            ValueRef::Amount(sum) => (float::from_amount(sum), amount, sum.to_string()),
            ValueRef::Cash(cash) => {
                let style = if cash.exact().scale() == 0 { whole } else { amount };
                (float::from_decimal(cash.exact()), style, cash.exact().to_string())
            }
            ValueRef::Count(count) => (float::from_count(count), whole, count.to_string()),
            ValueRef::Decimal(number) => {
                let style = if number.is_integer() { whole } else { fraction };
                (float::from_decimal(number), style, number.to_string())
            }
            ValueRef::Date(day) => (float::from_time(day.into()), date, day.to_string()),
            ValueRef::Time(at) => (float::from_time(at), time, format!("{at:.0}")),
        };
        if let Some(widest) = self.widths.get_mut(usize::from(column)) {
            *widest = width(&text).max(*widest);
        }
        self.sheet_bytes += MARKUP_BYTES + escaped_bytes(&text);
        // Looking up a style costs more than the rest of a cell, so the column's is used if it fits.
        let is_number = self.headings.get(usize::from(column)).map(|heading| heading.is_number);
        let (sheet, row) = (&mut self.sheet, self.next_row);
        match (number, is_number) {
            (Some(number), Some(true)) if is_amount => sheet.write_number(row, column, number),
            (Some(number), _) => sheet.write_number_with_format(row, column, number, style),
            (None, Some(false)) => sheet.write_string(row, column, text),
            (None, _) => sheet.write_string_with_format(row, column, text, text_style),
        }
        .map(drop)
    }

    fn close_sheet(&mut self, next: Worksheet) -> Result<(), XlsxError> {
        let mut sheet = std::mem::replace(&mut self.sheet, next);
        for (column, width) in (0..=u16::MAX).zip(&self.widths) {
            sheet.set_column_width(column, *width)?;
        }
        // Only when needed, because some spreadsheets cannot open ZIP64.
        if self.sheet_bytes >= u64::from(u32::MAX) {
            self.workbook.use_zip_large_file(true);
        }
        self.workbook.push_worksheet(sheet);
        Ok(())
    }

    pub fn finish(mut self, output: impl io::Write + Send) -> Result<(), XlsxError> {
        self.close_sheet(Worksheet::new())?;
        self.workbook.save_to_writer(output)
    }
}

/// At most. The longest escape is `_x001F_`.
fn escaped_bytes(text: &str) -> u64 {
    text.bytes()
        .map(|byte| if matches!(byte, ..b' ' | b'&' | b'<' | b'>' | b'_') { 7 } else { 1 })
        .sum()
}

/// In digits, with room for thousands separators. A Chinese character takes two.
fn width(text: &str) -> u32 {
    let each = text.chars().take(WIDEST as usize).map(|c| if c < '\u{2E80}' { 1 } else { 2 });
    (each.sum::<u32>() + 4).clamp(NARROWEST, WIDEST)
}
