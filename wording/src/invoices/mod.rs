//! Invoices as files. Each is in the customer's language, whoever asks for it.

mod in_words;
mod json;
mod letter;
mod paper;
mod pdf;
mod printer;
mod sections;
mod workbook;

pub use in_words::{
    after_total, describe_charge, describe_hindrance, describe_line, describe_obstacle,
    in_home_currency, product_name, tax_label, title_of, totals,
};

pub use self::{
    paper::Paper,
    printer::{InvoiceFormat, Printer},
    sections::{Section, sections},
};
