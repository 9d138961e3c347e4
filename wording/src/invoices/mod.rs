//! Invoices as files. Each is in the customer's language, whoever asks for it.

mod file;
mod focus;
mod in_words;
mod json;
mod letter;
mod paper;
mod pdf;
mod printer;
mod sections;
mod usage_workbook;
mod workbook;

pub use in_words::{
    after_total, describe_charge, describe_hindrance, describe_line, describe_obstacle,
    describe_period, in_home_currency, product_name, tax_label, title_of, totals,
};

pub use self::{
    file::{InvoiceFile, InvoiceFormat, Itemised},
    letter::{Particulars, Words, built_in_template},
    paper::Paper,
    printer::Printer,
    sections::{Section, sections},
};
