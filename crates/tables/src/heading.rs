//! Recognises a column by the text of its heading.

use crate::{
    Column,
    fold::key,
    formula_guard::unguarded,
    values::{Unit, unit_named},
};

const MAX_HEADING_BYTES: usize = 200;
const REMARKS: &[&str] = &["required", "optional", "必填", "选填", "可选", "非必填"];
const CURRENCY_HEADINGS: &[&str] = &[
    "currency",
    "currencycode",
    "amountcurrency",
    "ccy",
    "金额币种",
    "结算币种",
    "币种",
    "币别",
    "货币",
    "货币单位",
    "金额单位",
    "幣種",
    "幣別",
];

/// A column's headings, folded once.
pub struct Headings(Vec<String>);

/// A heading that names a column, and the unit that it adds.
#[derive(Clone, Copy)]
pub struct Match {
    pub unit: Option<Unit>,
}

impl Headings {
    pub fn of(column: &Column) -> Self {
        Self(column.headings.iter().map(|heading| key(heading)).collect())
    }

    pub fn recognise(&self, text: &str) -> Option<Match> {
        let text = short_key(text)?;
        if self.0.contains(&text) {
            return Some(Match { unit: None });
        }
        self.additions_in(&text).find_map(|addition| {
            // A heading in two languages may carry a unit as well.
            let mut readings = [addition].into_iter().chain(self.additions_in(addition));
            readings.find_map(|rest| match rest.is_empty() || REMARKS.contains(&rest) {
                true => Some(Match { unit: None }),
                false => unit_named(rest).map(|unit| Match { unit: Some(unit) }),
            })
        })
    }

    /// Where the first heading that `text` holds stands in the column's list.
    pub fn rank(&self, text: &str) -> Option<usize> {
        let text = short_key(text)?;
        self.0.iter().position(|heading| text.contains(heading))
    }

    /// What `text` has before or after each heading that it holds.
    fn additions_in<'a>(&'a self, text: &'a str) -> impl Iterator<Item = &'a str> {
        let around = |heading: &String| [text.strip_prefix(heading), text.strip_suffix(heading)];
        self.0.iter().flat_map(around).flatten()
    }
}

pub fn is_currency_heading(text: &str) -> bool {
    let is_known = |text: &str| text.is_empty() || CURRENCY_HEADINGS.contains(&text);
    short_key(text).is_some_and(|text| {
        CURRENCY_HEADINGS.iter().filter_map(|heading| text.strip_prefix(heading)).any(is_known)
    })
}

pub fn is_total_label(text: &str) -> bool {
    const LABELS: &[&str] =
        &["total", "totals", "grandtotal", "sum", "合计", "总计", "汇总", "合計", "總計"];
    let is_unit = |rest: &str| rest.is_empty() || unit_named(rest) == Some(Unit::Dollars);
    short_key(text)
        .is_some_and(|text| LABELS.iter().filter_map(|label| text.strip_prefix(label)).any(is_unit))
}

fn short_key(text: &str) -> Option<String> {
    (text.len() <= MAX_HEADING_BYTES).then(|| key(unguarded(text)))
}
