//! A bill's lines as a download.

use model::Month;
use platform_pages::{
    prelude::*,
    web::{Download, streamed_table},
};
use strum::IntoEnumIterator;
use tables::Format;
use usage::bills::{CustomerLine, Field, LineFilter};
use wording::bill_lines::{LineExport, LineFormat, WantedLines, cell, headings, payment_words};

pub fn download_line(visit: &Visit, stem: &str, line: &CustomerLine) -> Result<Page> {
    let (fields, payments) = (Vec::from_iter(Field::iter()), payment_words());
    let cells = fields.iter().map(|field| cell(field.value(line), &payments)).collect();
    visit.download(stem, &headings(&fields), [cells])
}

/// In the format that the address asks for.
pub async fn download_lines(
    visit: &Visit,
    connection: &str,
    month: Month,
    filter: LineFilter,
    fields: Vec<Field>,
) -> Result<Page> {
    let format = visit.request.query("format").unwrap_or(LineFormat::Xlsx);
    let mut parts = vec![format!("bills-{connection}-{month}")];
    parts.extend(filter.customer.map(|uin| uin.to_string()));
    parts.extend((!filter.groups.is_empty()).then(|| "filtered".to_owned()));
    parts.extend((format == LineFormat::Focus).then(|| "focus".to_owned()));
    let wanted = WantedLines { connection, month, filter, fields, format };
    let export = LineExport::begin(&visit.desk, &visit.actor, wanted).await?;
    parts.extend((!export.is_complete).then(|| "incomplete".to_owned()));

    let kind = if format == LineFormat::Xlsx { Format::Xlsx } else { Format::Csv };
    let body =
        streamed_table(kind, |pipe| export.write(pipe.clone(), || pipe.is_closed()).map(drop));
    Ok(Page::File(Download {
        file_name: format!("{}.{kind}", parts.join("-")),
        media_type: kind.media_type(),
        body,
    }))
}
