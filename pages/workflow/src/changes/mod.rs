//! What every form that changes a project, a directory, a quota or a tag has in common.

mod form;
mod outcome;

pub use form::{ChangeForm, name_list, on_lines, selected};
pub use outcome::{Origin, explain_rejection, submit_change};
