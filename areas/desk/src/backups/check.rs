//! Reads a backup to its end, and holds it against the schema that it claims.

use std::{collections::BTreeSet, fs::File};

use anyhow::{Context, Result, ensure};
use jiff::Timestamp;
use platform::{
    db::{Cell, Column, Db, Schema, Table},
    vault::Secret,
};

use super::format::{DAMAGED, Reader, TableHeader};
use crate::PLACES;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Contents {
    pub taken_at: Timestamp,
    pub tables: usize,
    pub rows: usize,
}

pub(super) struct Checked {
    pub(super) contents: Contents,
    pub(super) schema: Schema,
    pub(super) secrets: Vec<Secret>,
    /// The id and the time of its newest audit entry.
    pub(super) last_entry: Option<(i64, i64)>,
}

/// A table as the file has it. Its names are the schema's, so none from the file reaches a statement.
pub(super) struct Section<'a> {
    pub(super) table: &'a Table,
    pub(super) columns: Vec<&'a Column>,
    pub(super) rows: usize,
    pub(super) last_id: i64,
}

pub(super) async fn check(file: &File, db: &Db) -> Result<Checked> {
    let (mut reader, header) = Reader::from_start(file)?;
    let schema = db.schema_of_version(header.schema).await?;
    let (mut seen, mut rows, mut secrets) = (BTreeSet::new(), 0, Vec::new());
    let mut last_entry = None;
    for _ in &schema.tables {
        let section = Section::read(&mut reader, &schema)?;
        ensure!(seen.insert(section.table.name.clone()), DAMAGED);
        for _ in 0..section.rows {
            let row = section.read_row(&mut reader)?;
            secrets.extend(section.secrets_in(&row));
            last_entry = last_entry.max(section.entry_in(&row));
        }
        rows += section.rows;
    }
    reader.finish()?;
    let contents = Contents { taken_at: header.taken_at, tables: seen.len(), rows };
    Ok(Checked { contents, schema, secrets, last_entry })
}

impl<'a> Section<'a> {
    pub(super) fn read(reader: &mut Reader, schema: &'a Schema) -> Result<Self> {
        let TableHeader { table, columns, rows, last_id } = reader.next()?;
        let table = schema.table(&table).context(DAMAGED)?;
        let is_whole = columns.len() == table.columns.len()
            && table.columns.iter().all(|column| columns.contains(&column.name));
        ensure!(is_whole, "{DAMAGED}: {} has other columns than it should", table.name);
        let known = |name: &String| table.columns.iter().find(|column| column.name == *name);
        Ok(Self { table, columns: columns.iter().filter_map(known).collect(), rows, last_id })
    }

    pub(super) fn read_row(&self, reader: &mut Reader) -> Result<Vec<Cell>> {
        let row: Vec<Cell> = reader.next()?;
        ensure!(row.len() == self.columns.len(), DAMAGED);
        for (cell, column) in row.iter().zip(&self.columns) {
            ensure!(
                *cell == Cell::Null || matches!(cell, Cell::Text(_)) == column.is_text,
                "{DAMAGED}: {}.{} holds a value of the wrong type",
                self.table.name,
                column.name
            );
        }
        Ok(row)
    }

    fn cell<'r>(&self, row: &'r [Cell], name: &str) -> Option<&'r Cell> {
        row.get(self.columns.iter().position(|column| column.name == name)?)
    }

    fn entry_in(&self, row: &[Cell]) -> Option<(i64, i64)> {
        match (self.table.name.as_str(), self.cell(row, "id")?, self.cell(row, "at")?) {
            ("audit_entries", Cell::Integer(id), Cell::Integer(at)) => Some((*id, *at)),
            _ => None,
        }
    }

    fn secrets_in(&self, row: &[Cell]) -> Vec<Secret> {
        let cell = |name| self.cell(row, name);
        let places = PLACES.iter().filter(|place| place.table == self.table.name);
        let found = places.filter_map(|place| match (cell("id"), cell(place.column)?) {
            (Some(Cell::Integer(id)), Cell::Text(text)) => place.secret_in(*id, text),
            (_, Cell::Text(text)) => place.secret_in(0, text),
            _ => None,
        });
        found.collect()
    }
}
