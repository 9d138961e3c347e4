//! Tables in XLSX workbooks.

pub mod float;
mod merged;
mod number_format;
mod package;
mod sheet;

use std::io::Cursor;

use calamine::{Reader, SheetType, SheetVisible, Xlsx};
use model::Problem;
use package::Package;

use crate::{
    Flaw, Table,
    header::{Miss, SEARCHED_ROWS, Search},
    row::{Budget, MAX_FILLED_ROWS},
};

pub fn read(bytes: &[u8], search: &Search) -> Result<Table, Flaw> {
    let package = Package::unpack(bytes)?;
    let mut workbook = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let visible = workbook.sheets_metadata().iter().filter(|sheet| {
        sheet.typ == SheetType::WorkSheet && sheet.visible == SheetVisible::Visible
    });
    let names: Vec<String> = visible.map(|sheet| sheet.name.clone()).collect();

    let mut budget = Budget::default();
    let mut candidates = Vec::new();
    let mut nearest: Option<Miss> = None;
    for name in &names {
        let rows = sheet::rows(&mut workbook, name, SEARCHED_ROWS + 1, &mut budget)?;
        let miss = match search.among(&rows) {
            Ok(header) if rows.last().is_some_and(|last| last.number > header.row_number) => {
                candidates.push((name.as_str(), Ok(header)));
                continue;
            }
            Err(miss) if miss.is_complete => {
                candidates.push((name.as_str(), Err(miss.flaw)));
                continue;
            }
            // A blank form beside the filled one is no rival.
            Ok(header) => {
                let flaw = Flaw::new(Problem::TableEmpty);
                Miss { columns_found: header.places.len(), is_complete: true, flaw }
            }
            Err(_) if rows.is_empty() => continue,
            Err(miss) => miss,
        };
        nearest = Some(miss.or_earlier(nearest));
    }
    if candidates.len() > 1 {
        let names: Vec<&str> = candidates.iter().map(|(name, _)| *name).collect();
        return Err(Flaw::new(Problem::TableSeveralSheets).quoting(&names.join(", ")));
    }
    let Some((name, header)) = candidates.pop() else {
        return Err(nearest.map_or(Flaw::new(Problem::TableEmpty), |miss| miss.flaw));
    };
    let header = header?;
    let mut budget = Budget::default();
    let mut rows = sheet::rows(&mut workbook, name, MAX_FILLED_ROWS + 1, &mut budget)?;
    let merged = workbook.merge_cells_by_sheet_name(name).map_err(damaged)?;
    merged::spread_down(&merged, &header, &mut rows, &mut budget)?;
    let hidden = package.hidden_rows(name)?;
    for row in &mut rows {
        row.is_hidden = hidden.contains(&row.number);
    }
    Table::new(rows, header, search)
}

fn damaged<E>(_cause: E) -> Flaw {
    Flaw::new(Problem::TableDamaged)
}
