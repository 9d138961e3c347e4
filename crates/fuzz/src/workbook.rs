//! The input is the XML parts of a workbook. They are put in a sound archive, because nearly every
//! change to a whole file would only break its checksums.

use std::io::{Cursor, Write};

use zip::{CompressionMethod, ZipWriter, write::SimpleFileOptions};

use crate::{SEPARATOR, table::read_file};

pub const PARTS: [&str; 6] = [
    "xl/worksheets/sheet1.xml",
    "xl/sharedStrings.xml",
    "xl/styles.xml",
    "xl/workbook.xml",
    "xl/_rels/workbook.xml.rels",
    "_rels/.rels",
];

pub(crate) fn check(input: &[u8]) -> bool {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(CompressionMethod::Stored);
    for (path, content) in PARTS.into_iter().zip(input.split(|&byte| byte == SEPARATOR)) {
        archive.start_file(path, stored).unwrap();
        archive.write_all(content).unwrap();
    }
    read_file(&archive.finish().unwrap().into_inner()).is_some_and(|entries| !entries.is_empty())
}
