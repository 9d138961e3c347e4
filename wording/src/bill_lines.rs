//! A month's lines as a file of any size, for a download or for the command.

use std::{
    io,
    io::{BufWriter, Write},
};

use access::Actor;
use anyhow::ensure;
use desk::Desk;
use model::{Month, vendor_time};
use platform::{Error, Result};
use strum::IntoEnumIterator;
use tables::{Format, Heading, Value, ValueRef, Writer};
use tokio::runtime::Handle;
use usage::bills::{
    CustomerLine, Dimension, Field, FieldValue, Focus, LineFilter, LineScan, Payment,
};

use crate::{named, t};

const CHUNK_BYTES: usize = 64 * 1024;

#[derive(Debug, Clone, Copy, PartialEq, Eq, strum::EnumString, strum::VariantNames)]
#[strum(serialize_all = "lowercase")]
pub enum LineFormat {
    Csv,
    Xlsx,
    /// Has its own columns, whatever fields are asked for.
    Focus,
}

pub struct WantedLines<'a> {
    pub connection: &'a str,
    pub month: Month,
    pub filter: LineFilter,
    pub fields: Vec<Field>,
    pub format: LineFormat,
}

/// Holds its words, because the thread that writes it does not know the visitor's language.
pub struct LineExport {
    pub is_complete: bool,
    scan: LineScan,
    layout: Layout,
}

enum Layout {
    Table {
        format: Format,
        headings: Vec<Heading>,
        fields: Vec<Field>,
        payments: Vec<(Payment, String)>,
    },
    Focus(Focus),
}

impl LineExport {
    pub async fn begin(desk: &Desk, actor: &Actor, wanted: WantedLines<'_>) -> Result<Self> {
        let WantedLines { connection, month, filter, fields, format } = wanted;
        month.check_begun(desk.now()).map_err(Error::Refused)?;
        let summary = desk
            .usage
            .bill_summary(actor, connection, month, filter.customer, Dimension::Customer)
            .await?;
        let layout = match format {
            LineFormat::Csv => Layout::table(Format::Csv, fields),
            LineFormat::Xlsx => Layout::table(Format::Xlsx, fields),
            LineFormat::Focus => Layout::Focus(Focus { month }),
        };
        let scan = desk.usage.scan_bill_lines(actor, connection, month, filter).await?;
        Ok(Self { is_complete: summary.coverage.is_complete(), scan, layout })
    }

    /// Blocks, so it belongs in `spawn_blocking`. Returns the number of lines.
    pub fn write(
        mut self,
        output: impl Write + Send,
        is_abandoned: impl Fn() -> bool,
    ) -> anyhow::Result<usize> {
        let output = BufWriter::with_capacity(CHUNK_BYTES, output);
        let mut writer = match &self.layout {
            Layout::Table { format, headings, .. } => Writer::new(*format, headings, output)?,
            Layout::Focus(_) => Writer::unmarked_csv(&Focus::headings(), output)?,
        };
        let mut count = 0;
        while let Some(batch) = Handle::current().block_on(self.scan.next())? {
            // A workbook writes nothing until its end, so it would not find out by itself.
            ensure!(!is_abandoned(), "nobody is waiting for the export");
            batch.iter().try_for_each(|line| self.layout.write(line, &mut writer))?;
            count += batch.len();
        }
        writer.finish()?;
        Ok(count)
    }
}

impl Layout {
    fn table(format: Format, fields: Vec<Field>) -> Self {
        Self::Table { format, headings: headings(&fields), fields, payments: payment_words() }
    }

    fn write(&self, line: &CustomerLine, writer: &mut Writer<impl Write + Send>) -> io::Result<()> {
        match self {
            Self::Focus(focus) => writer.row(focus.row(line)),
            Self::Table { fields, payments, .. } => {
                writer.row(fields.iter().map(|field| cell(field.value(line), payments)))
            }
        }
    }
}

pub fn headings(fields: &[Field]) -> Vec<Heading> {
    let aligned = |&field: &Field| {
        if field.is_number() {
            Heading::number(heading(field))
        } else {
            Heading::text(heading(field))
        }
    };
    fields.iter().map(aligned).collect()
}

pub fn payment_words() -> Vec<(Payment, String)> {
    Payment::iter().map(|payment| (payment, named("payment", payment))).collect()
}

pub fn cell<'a>(value: FieldValue<'a>, payments: &'a [(Payment, String)]) -> ValueRef<'a> {
    match value {
        FieldValue::Text(text) => ValueRef::Text(text),
        FieldValue::Amount(amount) => ValueRef::Amount(amount),
        FieldValue::Number(digits) => {
            digits.parse().map_or(ValueRef::Text(digits.into()), ValueRef::Decimal)
        }
        FieldValue::Time(instant) => Value::from(instant),
        FieldValue::Payment(payment) => (payments.iter().find(|(one, _)| *one == payment))
            .map_or(ValueRef::Blank, |(_, words)| ValueRef::Text(words.into())),
        FieldValue::Blank => ValueRef::Blank,
    }
}

pub fn heading(field: Field) -> String {
    match named("field", field) {
        label if field.is_time() => {
            t!("export-with-unit", label = label, unit = vendor_time::ZONE_NAME)
        }
        label => label,
    }
}
