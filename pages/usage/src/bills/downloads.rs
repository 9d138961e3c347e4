//! A bill's lines as a download.

use std::io::Write;

use axum::body::Body;
use model::Month;
use platform_pages::{
    prelude::*,
    web::{Download, Pipe, streamed},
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

    let (kind, opening, last_words) = match format {
        LineFormat::Xlsx => (Format::Xlsx, ZIP_SIGNATURE, String::new()),
        // A proxy may hide that the connection was cut. A quote left open spoils the file itself.
        _ => (Format::Csv, &[][..], format!("\r\n\"{}", t!("export-broken"))),
    };
    let body = streamed(opening, move |mut pipe: Pipe| {
        let written = export.write(pipe.clone(), || pipe.is_closed());
        if written.is_err() {
            let _ = pipe.write_all(last_words.as_bytes());
        }
        written.map(drop)
    });
    Ok(Page::File(Download {
        file_name: format!("{}.{kind}", parts.join("-")),
        media_type: kind.media_type(),
        body: Body::from_stream(body),
    }))
}

const ZIP_SIGNATURE: &[u8] = b"PK\x03\x04";
