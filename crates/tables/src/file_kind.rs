//! Tells files apart by their first bytes, because their names often lie.

use model::Problem;

use crate::Flaw;

/// The container of both `.xls` files and encrypted `.xlsx` files.
const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";

const UNREADABLE: &[(&[u8], &str)] = &[
    (COMPOUND_FILE, ".xls"),
    (b"%PDF-", "PDF"),
    (b"\x89PNG", "PNG"),
    (b"\xFF\xD8\xFF", "JPEG"),
    (b"\x1F\x8B", ".gz"),
    (b"Rar!\x1A", ".rar"),
    (b"7z\xBC\xAF", ".7z"),
    (b"{\\rtf", "RTF"),
    (b"<?xml", "XML"),
    (b"<!doctype", "HTML"),
    (b"<html", "HTML"),
    (b"<table", "HTML"),
];

pub enum FileKind {
    Text,
    Zip,
}

impl FileKind {
    pub fn of(bytes: &[u8]) -> Result<Self, Flaw> {
        if bytes.starts_with(b"PK\x03\x04") {
            return Ok(Self::Zip);
        }
        if bytes.starts_with(COMPOUND_FILE) && holds_encrypted_package(bytes) {
            return Err(Flaw::new(Problem::TableProtected));
        }
        let start = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes).trim_ascii_start();
        let begins_with = |mark: &[u8]| {
            start.get(..mark.len()).is_some_and(|head| head.eq_ignore_ascii_case(mark))
        };
        match UNREADABLE.iter().find(|(mark, _)| begins_with(mark)) {
            Some((_, kind)) => Err(Flaw::new(Problem::TableFileKind).quoting(kind)),
            None => Ok(Self::Text),
        }
    }
}

fn holds_encrypted_package(bytes: &[u8]) -> bool {
    let name: Vec<u8> = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes).collect();
    bytes.windows(name.len()).any(|window| window == name)
}
