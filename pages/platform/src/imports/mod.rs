//! What every import of a table has in common: its fields, and the list of what is wrong with it.

mod encoding;
mod form;
mod problems;

pub use encoding::{EncodingQuestion, Script};
pub use form::{UploadForm, receive_table, upload_draft};
pub use problems::{problem_sheet, problems_panel};
