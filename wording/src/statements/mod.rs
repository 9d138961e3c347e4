//! Statements as files. Each is in the customer's language, whoever asks for it.

mod in_words;
mod json;
mod letter;
mod paper;
mod pdf;
mod printer;
mod workbook;

pub use in_words::{
    after_total, describe_hindrance, describe_line, describe_obstacle, product_name, totals,
};

pub use self::{
    paper::Paper,
    printer::{Printer, StatementFormat},
};
