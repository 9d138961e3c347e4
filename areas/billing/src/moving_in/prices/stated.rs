//! The rule that some rows state together.

use std::collections::BTreeMap;

use model::{Cash, Currency, Percent, Problem};

use super::rows::{Level, RuleRows};
use crate::{
    BillingProblem,
    moving_in::{Field, sheet::Notes},
    pricing::{Rule, Step, TierKind, Tiers},
};

impl RuleRows {
    /// Its tiers start at amounts of `usual`, unless a row names a currency.
    pub(super) fn rule(&self, usual: Currency, notes: &mut Notes) -> Option<Rule> {
        let named = |level: &Level| level.currency.or_else(|| level.above.as_ref()?.0.currency());
        let currency = self.agreed(Field::Currency, named, notes).unwrap_or(usual);
        let kind =
            self.agreed(Field::TierKind, |level| level.kind, notes).unwrap_or(TierKind::Graduated);
        let mut by_start = BTreeMap::new();
        for Level { row, percent, above, .. } in &self.levels {
            let text = above.as_ref().map_or("", |(_, text)| text);
            let start =
                above.as_ref().map_or(Ok(Cash::zero(currency)), |(sum, _)| sum.cash(currency));
            let start = start.and_then(|start| match by_start.get(&start.minor_units) {
                Some(&(earlier, _)) => Err(BillingProblem::RowRepeats { limit: earlier }.into()),
                None if start.is_negative() => Err(Problem::NotAboveZero),
                None => Ok(start),
            });
            if let Some(above) = notes.check(*row, Field::Above, text, start) {
                by_start.insert(above.minor_units, (*row, Step { above, percent: *percent }));
            }
        }
        let percent = by_start.remove(&0).map_or(Percent::default(), |(_, base)| base.percent);
        if let Some((row, step)) = by_start.values().nth(Tiers::MAX_STEPS) {
            notes.problem(
                *row,
                Field::Above,
                step.above.exact(),
                BillingProblem::TooManyTiers { limit: Tiers::MAX_STEPS },
            );
        }
        let steps = Vec::from_iter(by_start.into_values().map(|(_, step)| step));
        self.levels.iter().all(|level| !notes.is_faulty(level.row)).then(|| Rule {
            product: self.product.name.clone(),
            product_codes: self.product.codes.clone(),
            basis: self.basis,
            percent,
            tiers: (!steps.is_empty()).then_some(Tiers { kind, steps }),
        })
    }

    /// What the rows that say anything all say.
    fn agreed<T: PartialEq + ToString>(
        &self,
        field: Field,
        said: impl Fn(&Level) -> Option<T>,
        notes: &mut Notes,
    ) -> Option<T> {
        let mut all = self.levels.iter().filter_map(|level| Some((level.row, said(level)?)));
        let (first, agreed) = all.next()?;
        for (row, other) in all.filter(|(_, other)| *other != agreed) {
            notes.problem(row, field, other, BillingProblem::RowContradicts { limit: first });
        }
        Some(agreed)
    }
}
