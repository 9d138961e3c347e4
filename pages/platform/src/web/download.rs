//! A table exports what it shows: its page answers `?export=NAME&format=…` with a file.

use anyhow::Context;
use axum::{
    body::Body,
    http::header::{CONTENT_DISPOSITION, CONTENT_TYPE},
    response::{IntoResponse, Response},
};
use model::{Paging, vendor_time};
use platform::Result;
use tables::{Format, Heading, ValueRef};

use super::{Page, Sheet, Visit};

pub struct Download {
    pub file_name: String,
    pub media_type: &'static str,
    pub body: Body,
}

impl Visit {
    /// Whether the address is that of `<Export table />`.
    pub fn wants_export(&self, table: &str) -> bool {
        self.request.query::<String>("export").is_some_and(|wanted| wanted == table)
    }

    /// The page in the address, or every row if the table is being exported.
    pub fn paging_of(&self, table: &str, size: u32) -> Paging {
        if self.wants_export(table) { Paging::WHOLE } else { self.paging(size) }
    }

    /// A list as it stands today. The file's name has the date.
    pub fn export<T>(&self, stem: &str, sheet: Sheet<T>) -> Result<Page> {
        let Sheet { items, headings, cells } = sheet;
        let stem = format!("{stem}-{}", vendor_time::day(self.desk.now()));
        let rows = items.into_iter().map(|item| cells.iter().map(|cell| cell(&item)).collect());
        self.download(&stem, &headings, rows)
    }

    /// A table in the format that the address asks for.
    pub fn download<'a>(
        &self,
        stem: &str,
        headings: &[Heading],
        rows: impl IntoIterator<Item = Vec<ValueRef<'a>>>,
    ) -> Result<Page> {
        let format = self.request.query("format").unwrap_or(Format::Xlsx);
        // On this thread, where `t!` knows the visitor's language.
        let bytes = tokio::task::block_in_place(|| tables::write(format, headings, rows));
        Ok(Page::File(Download {
            file_name: format!("{stem}.{format}"),
            media_type: format.media_type(),
            body: bytes.context("cannot write a table")?.into(),
        }))
    }
}

impl IntoResponse for Download {
    fn into_response(self) -> Response {
        let headers = [
            (CONTENT_TYPE, self.media_type.to_owned()),
            (CONTENT_DISPOSITION, disposition(&self.file_name)),
        ];
        (headers, self.body).into_response()
    }
}

/// A name may hold a connection's, in any script (RFC 6266).
fn disposition(file_name: &str) -> String {
    let plain = file_name.replace(|c: char| !c.is_ascii_alphanumeric() && !"-.".contains(c), "_");
    if plain == file_name {
        return format!("attachment; filename=\"{plain}\"");
    }
    format!("attachment; filename=\"{plain}\"; filename*=UTF-8''{}", urls::segment(file_name))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_name_makes_a_valid_header() {
        assert_eq!(disposition("a-1.csv"), "attachment; filename=\"a-1.csv\"");
        assert_eq!(
            disposition("云\"\n.csv"),
            "attachment; filename=\"___.csv\"; filename*=UTF-8''%E4%BA%91%22%0A.csv"
        );
    }
}
