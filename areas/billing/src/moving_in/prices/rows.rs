//! Reads a table of prices, and gathers the rows that make one rule.

use std::collections::BTreeMap;

use access::prelude::*;
use model::{CompanyId, Currency, Percent};
use tables::{Flaw, Sum, Table};

use super::products::{Product, Products};
use crate::{
    BillingProblem,
    moving_in::{
        Field,
        directory::{Directory, spelling},
        sheet::{Sheet, currency, one_of},
    },
    pricing::{Basis, TierKind, read_signed_percent},
};

const BASES: [(Basis, &str); 2] = [
    (Basis::CustomerPrice, "customer price|customer|客户价|客户价格"),
    (Basis::ListPrice, "list price|list|刊例价|目录价|原价"),
];
const TIER_KINDS: [(TierKind, &str); 2] =
    [(TierKind::Graduated, "graduated|累进|分段累进"), (TierKind::Volume, "volume|全量|达量")];

/// The rows with the same holder, limit, product, basis and months.
pub(super) struct RuleRows {
    pub(super) row: usize,
    pub(super) company: Option<CompanyId>,
    pub(super) price_list: Option<String>,
    pub(super) only_on: Option<String>,
    pub(super) product: Product,
    pub(super) basis: Basis,
    pub(super) first: Option<Month>,
    pub(super) last: Option<Month>,
    pub(super) levels: Vec<Level>,
}

/// One row: a rule's own percentage, or a tier's.
pub(super) struct Level {
    pub(super) row: usize,
    pub(super) percent: Percent,
    /// With its text.
    pub(super) above: Option<(Sum, String)>,
    pub(super) currency: Option<Currency>,
    pub(super) kind: Option<TierKind>,
}

/// Those with a first month come first, since the others take what is left.
pub(super) fn rule_rows(
    actor: &Actor,
    directory: &Directory,
    products: &Products,
    sheet: &mut Sheet,
) -> Vec<RuleRows> {
    refuse_unread_narrowing(products, sheet);
    let companies = sheet.words(Field::Company, |name| Ok(directory.find(actor, name)?.id));
    let (lists, limits) = (sheet.texts(Field::PriceList), sheet.texts(Field::OnlyOn));
    let named = sheet.words(Field::Product, |text| products.find(text));
    let bases = sheet
        .words(Field::Basis, |text| one_of(text, &BASES).ok_or(BillingProblem::NotABasis.into()));
    let kinds = sheet.words(Field::TierKind, |text| {
        one_of(text, &TIER_KINDS).ok_or(BillingProblem::NotATierKind.into())
    });
    let (percents, currencies) =
        (sheet.read(Field::Percent, Table::percents), sheet.words(Field::Currency, currency));
    let starts =
        sheet.read(Field::Above, |table, column| table.sums(column, &[Field::Percent.column()]));
    let start_texts = sheet.texts(Field::Above);
    let [firsts, lasts] = [Field::From, Field::To].map(|field| sheet.read(field, Table::months));

    let (mut rules, notes) = (BTreeMap::new(), &mut sheet.notes);
    for (index, row) in sheet.table.row_numbers().into_iter().enumerate() {
        let (company, first, last) = (companies[index], firsts[index], lasts[index]);
        let (price_list, only_on) = (lists[index].clone(), limits[index].clone());
        let percent = notes.required(row, Field::Percent, percents[index]).and_then(|percent| {
            let within = read_signed_percent(&percent.to_string())
                .or(Err(BillingProblem::SignedPercentRange));
            notes.check(row, Field::Percent, &percent.to_string(), within)
        });
        if let Some(list) = price_list.as_ref().filter(|_| company.is_some()) {
            notes.problem(row, Field::PriceList, list, BillingProblem::CompanyAndList);
        }
        let Some(percent) = percent.filter(|_| !notes.is_faulty(row)) else { continue };
        let (product, basis) = (
            named[index].clone().unwrap_or_default(),
            bases[index].unwrap_or(Basis::CustomerPrice),
        );
        let texts = [&price_list, &only_on].map(|text| text.as_deref().map(spelling));
        let key = (company, texts, product.clone(), basis.to_string(), first, last);
        let levels = Vec::new();
        let rule =
            RuleRows { row, company, price_list, only_on, product, basis, first, last, levels };
        let above = starts[index].clone().zip(start_texts[index].clone());
        let level = Level { row, percent, above, currency: currencies[index], kind: kinds[index] };
        rules.entry(key).or_insert(rule).levels.push(level);
    }
    let mut rules = Vec::from_iter(rules.into_values());
    rules.sort_by_key(|rule| (rule.first.is_none(), rule.row));
    rules
}

/// A company or a product under a heading that is not known would leave the rule for everyone, or for everything.
fn refuse_unread_narrowing(products: &Products, Sheet { table, notes }: &mut Sheet) {
    let lacks = |field: Field| !table.has(&field.column());
    for (text, cells) in table.ignored_columns() {
        let problem = if lacks(Field::Company) && lacks(Field::PriceList) {
            BillingProblem::UnreadHolder
        } else if lacks(Field::Product) && cells.iter().any(|cell| products.find(cell).is_ok()) {
            BillingProblem::UnreadProduct
        } else {
            continue;
        };
        notes.flaw(Flaw { row: None, column: None, text, problem: problem.into() });
    }
}
