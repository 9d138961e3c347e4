//! What every import of a table has in common.

use model::Problem;
use serde::{Deserialize, Serialize};
use tables::{Column, Content, Encoding, Flaw, Source, Table};

use crate::{Error, Result};

#[derive(Clone)]
pub enum UploadSource {
    /// With neither an encoding nor a byte-order mark, text is UTF-8.
    File {
        name: String,
        bytes: Vec<u8>,
        encoding: Option<Encoding>,
    },
    Pasted(String),
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize, Deserialize)]
pub struct RowProblem {
    /// As the spreadsheet numbers it. `None` for a fault of the whole table.
    pub row: Option<usize>,
    /// The import's own name for it, such as `amount`.
    pub column: Option<String>,
    /// What stands there.
    pub text: String,
    pub problem: Problem,
}

impl UploadSource {
    /// The field under which a form learns that it must ask for the file's encoding.
    pub const ENCODING_FIELD: &str = "encoding";

    /// For a form, which asks about the encoding where a command only reports it.
    pub fn check_encoding(&self) -> Result<()> {
        match self {
            Self::File { bytes, encoding, .. }
                if tables::needs_other_encoding(bytes, *encoding) =>
            {
                Err(Error::invalid(Self::ENCODING_FIELD, Problem::TableEncoding))
            }
            _ => Ok(()),
        }
    }

    pub async fn read(
        self,
        columns: &'static [Column],
    ) -> Result<std::result::Result<Table, Flaw>> {
        self.read_as(Content::InDollars, columns.to_vec()).await
    }

    pub async fn read_as(
        self,
        content: Content,
        columns: Vec<Column>,
    ) -> Result<std::result::Result<Table, Flaw>> {
        let read = tokio::task::spawn_blocking(move || {
            let source = match &self {
                Self::File { bytes, encoding, .. } => Source::File { bytes, encoding: *encoding },
                Self::Pasted(cells) => Source::Pasted(cells),
            };
            tables::read_as(content, source, &columns)
        });
        Ok(read.await.map_err(anyhow::Error::from)?)
    }
}

impl RowProblem {
    pub fn at(row: usize, column: Column, text: impl ToString, problem: Problem) -> Self {
        Self {
            row: Some(row),
            column: Some(column.name.to_owned()),
            text: text.to_string(),
            problem,
        }
    }
}

impl From<Flaw> for RowProblem {
    fn from(Flaw { row, column, text, problem }: Flaw) -> Self {
        Self { row, column: column.map(str::to_owned), text, problem }
    }
}
