use anyhow::Context;
use axum::{
    http::header::{CONTENT_DISPOSITION, CONTENT_TYPE},
    response::{IntoResponse, Response},
};
use desk::Result;
use tables::{Format, Heading, Value};

use super::{Page, Visit};

pub struct Download {
    file_name: String,
    format: Format,
    bytes: Vec<u8>,
}

impl Visit {
    /// A table in the format that the address asks for. `stem` is ours, never a person's text.
    pub fn download(
        &self,
        stem: &str,
        headings: &[Heading],
        rows: impl IntoIterator<Item = Vec<Value>>,
    ) -> Result<Page> {
        let format = self.request.query("format").unwrap_or(Format::Xlsx);
        let bytes = tables::write(format, headings, rows).context("cannot write a table")?;
        Ok(Page::File(Download { file_name: format!("{stem}.{format}"), format, bytes }))
    }
}

impl IntoResponse for Download {
    fn into_response(self) -> Response {
        let headers = [
            (CONTENT_TYPE, self.format.media_type().to_owned()),
            (CONTENT_DISPOSITION, format!("attachment; filename=\"{}\"", self.file_name)),
        ];
        (headers, self.bytes).into_response()
    }
}
