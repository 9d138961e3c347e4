//! An uploaded table of quotas, as far as it can be read without the vendor.

use access::prelude::*;
use platform::{RowProblem, UploadSource, db::stored_as_json};
use serde::{Deserialize, Serialize};
use tables::{Column, Flaw, Table};

use super::Levels;

/// The vendor checks and imports them in one call each.
pub const MAX_IMPORTED_QUOTAS: usize = 500;
const MAX_NAME_CHARS: usize = 200;

const LEVELS: [Column; 4] = [
    Column {
        name: "product",
        headings: &["Product", "Product name", "产品", "产品名称", "一级产品", "產品"],
        is_required: true,
    },
    Column {
        name: "sub-product",
        headings: &[
            "Sub-product",
            "Sub-product name",
            "子产品",
            "子产品名称",
            "二级产品",
            "子產品",
        ],
        is_required: false,
    },
    Column {
        name: "item",
        headings: &["Item", "Billing item", "产品项", "计费项", "三级产品", "產品項"],
        is_required: false,
    },
    Column {
        name: "sub-item",
        headings: &["Sub-item", "Sub-billing item", "产品细项", "计费细项", "四级产品", "產品細項"],
        is_required: false,
    },
];
pub(super) const LIMIT: Column = Column {
    name: "limit",
    headings: &[
        "Limit",
        "New limit",
        "Quota",
        "Quota value",
        "上限",
        "配额",
        "配额值",
        "总配额",
        "配額",
    ],
    is_required: true,
};
const COLUMNS: [Column; 5] = [LEVELS[0], LEVELS[1], LEVELS[2], LEVELS[3], LIMIT];
pub(super) const PRODUCT: Column = LEVELS[0];

#[derive(Default, Serialize, Deserialize)]
pub(super) struct Sheet {
    pub(super) rows: Vec<SheetRow>,
    pub(super) problems: Vec<RowProblem>,
}
stored_as_json!(Sheet);

#[derive(Serialize, Deserialize)]
pub(super) struct SheetRow {
    pub(super) number: usize,
    pub(super) names: Levels,
    pub(super) limit: Option<i64>,
}

impl Sheet {
    pub(super) async fn read(source: UploadSource) -> Result<Self> {
        let flaw = match source.read(&COLUMNS).await? {
            Ok(table) if table.row_numbers().len() <= MAX_IMPORTED_QUOTAS => {
                return Ok(Self::of(&table));
            }
            Err(flaw) if !matches!(flaw.problem, Problem::TableTooManyRows { .. }) => flaw,
            _ => {
                let problem = Problem::TableTooManyRows { limit: MAX_IMPORTED_QUOTAS };
                Flaw { row: None, column: None, text: String::new(), problem }
            }
        };
        Ok(Self { problems: vec![flaw.into()], ..Self::default() })
    }

    fn of(table: &Table) -> Self {
        let mut problems: Vec<RowProblem> = table.flaws().into_iter().map(Into::into).collect();
        let mut levels = LEVELS.map(|column| (column, table.texts(&column).into_iter()));
        let mut rows = Vec::new();
        for (number, limit) in table.row_numbers().into_iter().zip(table.counts(&LIMIT)) {
            let names = levels.each_mut().map(|(column, texts)| {
                let text = texts.next().unwrap_or(Ok(String::new())).map_err(RowProblem::from);
                let name = text.and_then(|text| {
                    input::line(&text, MAX_NAME_CHARS)
                        .map_err(|problem| RowProblem::at(number, *column, "", problem))
                });
                name.map_err(|problem| problems.push(problem)).unwrap_or_default()
            });
            let is_flawed = problems.iter().any(|problem| problem.row == Some(number));
            if let Some((column, problem)) = gap_in(&names).filter(|_| !is_flawed) {
                problems.push(RowProblem::at(number, column, "", problem));
            }
            let limit = limit.map_err(|flaw| problems.push(flaw.into())).ok();
            rows.push(SheetRow { number, names, limit });
        }
        Self { rows, problems }
    }
}

fn gap_in(names: &Levels) -> Option<(Column, Problem)> {
    match names.iter().position(String::is_empty)? {
        0 => Some((PRODUCT, Problem::Required)),
        gap => names[gap..]
            .iter()
            .any(|name| !name.is_empty())
            .then_some((LEVELS[gap], Problem::LevelSkipped)),
    }
}
