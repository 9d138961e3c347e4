use model::Problem;

use crate::{MAX_BYTES, MAX_ROWS};

const MAX_QUOTED_CHARS: usize = 60;

/// What is wrong with a table, and where.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Flaw {
    /// As the spreadsheet shows it, from 1.
    pub row: Option<usize>,
    pub column: Option<&'static str>,
    /// The offending text, shortened. It may be empty.
    pub text: String,
    pub problem: Problem,
}

impl Flaw {
    pub(crate) fn new(problem: Problem) -> Self {
        Self { row: None, column: None, text: String::new(), problem }
    }

    pub(crate) fn too_large() -> Self {
        Self::new(Problem::TableTooLarge { limit: MAX_BYTES / (1024 * 1024) })
    }

    pub(crate) fn too_many_rows() -> Self {
        Self::new(Problem::TableTooManyRows { limit: MAX_ROWS })
    }

    pub(crate) fn in_row(self, row: usize) -> Self {
        Self { row: Some(row), ..self }
    }

    pub(crate) fn in_column(self, column: &'static str) -> Self {
        Self { column: Some(column), ..self }
    }

    pub(crate) fn quoting(self, text: &str) -> Self {
        Self { text: Self::shortened(text), ..self }
    }

    /// As much of a cell as a message quotes.
    pub fn shortened(text: &str) -> String {
        let mut chars = text.chars().map(|c| if c.is_control() { ' ' } else { c });
        let mut text: String = chars.by_ref().take(MAX_QUOTED_CHARS).collect();
        text.extend(chars.next().map(|_| '…'));
        text
    }
}
