//! Workbooks that no spreadsheet would write.

use std::io::{self, Cursor, Write};

use model::Problem;
use tables::MAX_BYTES;
use zip::{ZipArchive, ZipWriter, write::SimpleFileOptions};

use crate::{file, outcome, refusal, workbooks::workbook};

pub const SHEET: &str = "xl/worksheets/sheet1.xml";
const TOO_LARGE: Problem = Problem::TableTooLarge { limit: 10 };

pub fn part(bytes: &[u8], path: &str) -> io::Result<String> {
    io::read_to_string(ZipArchive::new(Cursor::new(bytes))?.by_name(path)?)
}

pub fn with_part(bytes: &[u8], path: &str, content: &[u8]) -> io::Result<Vec<u8>> {
    let mut archive = ZipArchive::new(Cursor::new(bytes))?;
    let mut writer = ZipWriter::new(Cursor::new(Vec::new()));
    for index in 0..archive.len() {
        let file = archive.by_index_raw(index)?;
        if file.name()? != path {
            writer.raw_copy_file(file)?;
        }
    }
    writer.start_file(path, SimpleFileOptions::default())?;
    writer.write_all(content)?;
    Ok(writer.finish()?.into_inner())
}

pub fn one_row() -> Vec<u8> {
    workbook(|sheet| sheet.write_row(1, 0, [7, 5]).map(drop))
}

fn edited(path: &str, from: &str, to: &str) -> io::Result<Vec<u8>> {
    let bytes = one_row();
    let text = part(&bytes, path)?;
    assert!(text.contains(from), "no {from} in {text}");
    with_part(&bytes, path, text.replace(from, to).as_bytes())
}

#[test]
fn the_unpacked_size_is_measured_whatever_is_declared() {
    let mut bytes = with_part(&one_row(), "xl/media/image1.bmp", &vec![0; MAX_BYTES]).unwrap();
    assert!(bytes.len() < 100_000);
    assert_eq!(file(&bytes).unwrap_err().problem, TOO_LARGE);

    let declared = u32::try_from(MAX_BYTES).unwrap().to_le_bytes();
    while let Some(at) = bytes.windows(4).position(|window| window == declared) {
        bytes[at..at + 4].copy_from_slice(&100_u32.to_le_bytes());
    }
    assert!([TOO_LARGE, Problem::TableDamaged].contains(&file(&bytes).unwrap_err().problem));
}

#[test]
fn one_text_repeated_beyond_the_limit_is_refused() {
    let text = "x".repeat(30_000);
    let bytes = workbook(|sheet| sheet.write_column(1, 2, vec![text.as_str(); 1100]).map(drop));
    assert_eq!(file(bytes).unwrap_err().problem, TOO_LARGE);
}

#[test]
fn a_formula_that_was_never_calculated_is_named() {
    for cell in ["<f>2+3</f>", "<f>2+3</f><v></v>", "<f>2+3</f><v/>"] {
        let bytes = edited(SHEET, "<v>5</v>", cell).unwrap();
        assert_eq!(outcome(file(bytes)), ["7|CellIsError|"], "{cell}");
    }
    let blank_result = "<c r=\"C2\" t=\"str\"><f>\"\"</f><v></v></c>";
    let bytes = edited(SHEET, "<v>5</v></c>", &format!("<v>5</v></c>{blank_result}"));
    assert_eq!(outcome(file(bytes.unwrap())), ["7|5.00|"]);
}

#[test]
fn damage_and_other_archives_are_named() {
    let whole = one_row();
    assert_eq!(outcome(file(&whole[..whole.len() / 2])), ["TableDamaged"]);
    assert_eq!(outcome(file(edited(SHEET, "r=\"B2\"", "r=\"A2\"").unwrap())), ["TableDamaged"]);
    let twice = "<sheet name=\"Again\" sheetId=\"2\" r:id=\"rId1\"/></sheets>";
    let bytes = edited("xl/workbook.xml", "</sheets>", twice).unwrap();
    assert_eq!(outcome(file(bytes)), ["TableDamaged"]);
    let open_document = with_part(&whole, "content.xml", b"").unwrap();
    assert_eq!(refusal(file(open_document)), Some((Problem::TableFileKind, ".ods".into())));
}
