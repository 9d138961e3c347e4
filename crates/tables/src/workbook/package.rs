//! The zip archive behind a workbook, for what calamine does not tell: its real size, and which
//! rows are hidden.

use std::{
    collections::{HashMap, HashSet},
    io::{Cursor, Read},
};

use model::Problem;
use quick_xml::{
    Reader, XmlVersion,
    events::{BytesStart, Event},
};
use zip::ZipArchive;

use super::damaged;
use crate::{Flaw, MAX_BYTES};

/// Files that give away another kind of document.
const OTHER_KINDS: &[(&str, &str)] =
    &[("content.xml", ".ods"), ("xl/workbook.bin", ".xlsb"), ("word/document.xml", ".docx")];

pub struct Package {
    /// By lower-case path.
    parts: HashMap<String, Vec<u8>>,
    /// Each sheet's path, by its name.
    sheets: HashMap<String, String>,
}

impl Package {
    pub fn unpack(bytes: &[u8]) -> Result<Self, Flaw> {
        let mut package = Self { parts: parts_within_limit(bytes)?, sheets: HashMap::new() };
        let other_kind = OTHER_KINDS.iter().find(|(path, _)| package.parts.contains_key(*path));
        if other_kind.is_some() || !package.parts.contains_key("_rels/.rels") {
            let kind = other_kind.map_or(".zip", |(_, kind)| kind);
            return Err(Flaw::new(Problem::TableFileKind).quoting(kind));
        }
        package.find_sheets()?;
        package.check_styles()?;
        Ok(package)
    }

    /// Row numbers, from 1. A filter hides rows in the same way as a person does.
    pub fn hidden_rows(&self, sheet: &str) -> Result<HashSet<usize>, Flaw> {
        let path = self.sheets.get(sheet).ok_or(Flaw::new(Problem::TableDamaged))?;
        let (mut hidden, mut number) = (HashSet::new(), 0_usize);
        self.each_tag(path, |tag| {
            if is_named(tag, "row") {
                let stated = attribute(tag, "r").and_then(|stated| stated.parse().ok());
                number = stated.unwrap_or(number.saturating_add(1));
                if matches!(attribute(tag, "hidden").as_deref(), Some("1" | "true"))
                    || attribute(tag, "ht").as_deref() == Some("0")
                {
                    hidden.insert(number);
                }
            }
        })?;
        Ok(hidden)
    }

    fn find_sheets(&mut self) -> Result<(), Flaw> {
        let mut workbook = String::new();
        self.each_tag("_rels/.rels", |tag| {
            if attribute(tag, "Type").is_some_and(|kind| kind.ends_with("/officeDocument")) {
                workbook = resolved("", &attribute(tag, "Target").unwrap_or_default());
            }
        })?;
        let (folder, file) = workbook.split_at(workbook.rfind('/').map_or(0, |slash| slash + 1));
        let mut targets = HashMap::new();
        self.each_tag(&format!("{folder}_rels/{file}.rels"), |tag| {
            targets.extend(attribute(tag, "Id").zip(attribute(tag, "Target")));
        })?;
        let (mut sheets, mut paths, mut is_repeated) = (HashMap::new(), HashSet::new(), false);
        self.each_tag(&workbook, |tag| {
            if is_named(tag, "sheet")
                && let Some(name) = attribute(tag, "name")
                && let Some(target) = attribute(tag, "id").and_then(|id| targets.get(&id))
            {
                let path = resolved(folder, target);
                is_repeated |= !paths.insert(path.clone()) || sheets.insert(name, path).is_some();
            }
        })?;
        self.sheets = sheets;
        // One part listed as many sheets would be read many times over, whatever its size.
        if is_repeated { Err(Flaw::new(Problem::TableDamaged)) } else { Ok(()) }
    }

    /// calamine copies a font and a number format into every style that uses them.
    fn check_styles(&self) -> Result<(), Flaw> {
        let (mut styles, mut longest) = (0_usize, 0);
        for path in self.parts.keys().filter(|path| path.ends_with("styles.xml")) {
            self.each_tag(path, |tag| {
                styles += usize::from(is_named(tag, "xf"));
                longest = tag.attributes_raw().len().max(longest);
            })?;
        }
        let could_take = styles.saturating_mul(longest);
        if could_take > 10 * MAX_BYTES { Err(Flaw::too_large()) } else { Ok(()) }
    }

    fn each_tag(&self, path: &str, mut visit: impl FnMut(&BytesStart)) -> Result<(), Flaw> {
        let xml = self.parts.get(path).ok_or(Flaw::new(Problem::TableDamaged))?;
        let mut reader = Reader::from_reader(xml.as_slice());
        loop {
            match reader.read_event().map_err(damaged)? {
                Event::Start(tag) | Event::Empty(tag) => visit(&tag),
                Event::Eof => return Ok(()),
                _ => {}
            }
        }
    }
}

/// Counts the bytes that come out, because the sizes that an archive declares can be false.
fn parts_within_limit(bytes: &[u8]) -> Result<HashMap<String, Vec<u8>>, Flaw> {
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    let (mut parts, mut room) = (HashMap::new(), MAX_BYTES);
    for index in 0..archive.len() {
        let file = archive.by_index(index).map_err(|error| match error {
            zip::result::ZipError::UnsupportedArchive(_) => Flaw::new(Problem::TableFileKind),
            other => damaged(other),
        })?;
        let path = resolved("", &file.name().map_err(damaged)?);
        let mut content = Vec::new();
        file.take(room as u64 + 1).read_to_end(&mut content).map_err(damaged)?;
        room = room.checked_sub(content.len()).ok_or_else(Flaw::too_large)?;
        parts.insert(path, content);
    }
    Ok(parts)
}

fn resolved(folder: &str, target: &str) -> String {
    let target = target.replace('\\', "/").to_ascii_lowercase();
    target.strip_prefix('/').map_or_else(|| format!("{folder}{target}"), str::to_owned)
}

fn is_named(tag: &BytesStart, name: &str) -> bool {
    tag.local_name().as_ref() == name
}

fn attribute(tag: &BytesStart, name: &str) -> Option<String> {
    let mut all = tag.attributes();
    let mut all = all.with_checks(false).map_while(Result::ok);
    let found = all.find(|attribute| attribute.key.local_name().as_ref() == name)?;
    Some(found.normalized_value(XmlVersion::Implicit1_0).ok()?.into_owned())
}
