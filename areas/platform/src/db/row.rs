//! A row of either database, and the types that are read from one.

use std::str::FromStr;

use anyhow::anyhow;
use model::Cash;
use sqlx::{
    Column, ColumnIndex, Row as _, Value as _, ValueRef,
    any::{AnyRow, AnyTypeInfoKind},
};

use super::{Cell, FromValue, Value};
use crate::Result;

pub struct Row(pub(super) AnyRow);

impl Row {
    /// Of two columns with one name, the later.
    pub fn get<T: FromValue>(&self, column: &str) -> Result<T> {
        self.at(column.index(&self.0)?)
    }

    /// Text that another crate's type parses.
    pub fn parsed<T: FromStr>(&self, column: &str) -> Result<Option<T>> {
        let parse =
            |text: String| text.parse().map_err(|_| anyhow!("cannot read the column {column}"));
        Ok(self.get::<Option<String>>(column)?.map(parse).transpose()?)
    }

    pub fn is_set(&self, column: &str) -> Result<bool> {
        Ok(self.cell(column.index(&self.0)?)? != Cell::Null)
    }

    /// Minor units of the row's `currency`. A null is zero.
    pub fn cash(&self, column: &str) -> Result<Cash> {
        let minor_units = self.get::<Option<i64>>(column)?.unwrap_or_default();
        Ok(Cash { minor_units, currency: self.get("currency")? })
    }

    pub(super) fn cells(&self) -> Result<Vec<Cell>> {
        (0..self.0.len()).map(|index| self.cell(index)).collect()
    }

    fn cell(&self, index: usize) -> Result<Cell> {
        Ok(match self.value(index)? {
            Value::Integer(integer) => integer.map_or(Cell::Null, Cell::Integer),
            Value::Text(text) => text.map_or(Cell::Null, Cell::Text),
        })
    }

    fn at<T: FromValue>(&self, index: usize) -> Result<T> {
        T::from_value(self.value(index)?).ok_or_else(|| self.unreadable(index))
    }

    fn value(&self, index: usize) -> Result<Value> {
        let value = ValueRef::to_owned(&self.0.try_get_raw(index)?);
        let read = match value.type_info().kind() {
            AnyTypeInfoKind::Text => value.try_decode().map(Value::Text),
            _ => value.try_decode().map(Value::Integer),
        };
        read.map_err(|_| self.unreadable(index))
    }

    fn unreadable(&self, index: usize) -> crate::Error {
        anyhow!("cannot read the column {}", self.0.column(index).name()).into()
    }
}

pub trait FromRow: Sized + Send + 'static {
    fn from_row(row: &Row) -> Result<Self>;
}

impl<T: FromValue + Send + 'static> FromRow for T {
    fn from_row(row: &Row) -> Result<Self> {
        row.at(0)
    }
}

impl<A: FromValue + Send + 'static, B: FromValue + Send + 'static> FromRow for (A, B) {
    fn from_row(row: &Row) -> Result<Self> {
        Ok((row.at(0)?, row.at(1)?))
    }
}
