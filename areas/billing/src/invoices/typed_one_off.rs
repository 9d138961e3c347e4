//! A one-off invoice as its form holds it.

use std::collections::BTreeMap;

use access::prelude::*;
use jiff::{ToSpan, civil::Date};
use model::{Cash, Currency, Quantity};
use platform::form::{Field, Form};
use serde::Deserialize;

use super::{Figures, Line, LineKind, Period, Service, Tax};
use crate::{
    BillingProblem,
    business::{TaxCode, TaxCodes},
    companies::MAX_PO_CHARS,
};

const MAX_DESCRIPTION_CHARS: usize = 200;
/// A day that is further from today is a slip in the year.
const MAX_SUPPLY_MONTHS: u8 = 60;
const MAX_BACKDATED_MONTHS: u8 = 11;
/// As for a typed amount, it leaves room to add up many invoices.
const MAX_LINE_MINOR_UNITS: u64 = 10_u64.pow(15);

macro_rules! line_fields {
    ($($line:literal)*) => {
        &[$([
            concat!("description_", $line),
            concat!("quantity_", $line),
            concat!("unit_price_", $line),
            concat!("tax_code_", $line),
        ]),*]
    };
}

#[derive(Debug, Clone, Default, Deserialize)]
#[serde(from = "BTreeMap<String, String>")]
pub struct TypedOneOff {
    pub currency: String,
    pub first_day: String,
    /// Blank for a supply of one day.
    pub last_day: String,
    /// Blank for today.
    pub issued_on: String,
    pub po_number: String,
    /// One with neither a description nor a price is left out.
    pub lines: Vec<TypedLine>,
}

#[derive(Debug, Clone, Default)]
pub struct TypedLine {
    pub description: String,
    /// Blank for one.
    pub quantity: String,
    /// Before tax. Negative for a discount.
    pub unit_price: String,
    /// Blank for the company's.
    pub tax_code: String,
}

pub(super) struct CheckedOneOff {
    pub(super) supply: Period,
    pub(super) issued_on: Date,
    pub(super) po_number: String,
    pub(super) figures: Figures,
}

impl TypedOneOff {
    pub const CURRENCY: &str = "currency";
    pub const FIRST_DAY: &str = "first_day";
    pub const LAST_DAY: &str = "last_day";
    pub const ISSUED_ON: &str = "issued_on";
    pub const PO_NUMBER: &str = "po_number";
    /// The names of each line's description, quantity, unit price and tax code.
    pub const LINE_FIELDS: &[[&str; 4]] =
        line_fields!(1 2 3 4 5 6 7 8 9 10 11 12 13 14 15 16 17 18 19 20);
    pub const MAX_LINES: usize = Self::LINE_FIELDS.len();

    /// From the value that each of a form's fields has.
    pub fn read(value_of: impl Fn(&str) -> Option<String>) -> Self {
        let text = |name| value_of(name).unwrap_or_default();
        let is_there = |names: &[&str; 4]| names.iter().any(|name| value_of(name).is_some());
        let count = Self::LINE_FIELDS.iter().rposition(is_there).map_or(0, |last| last + 1);
        let lines = Self::LINE_FIELDS[..count].iter().map(|names| {
            let [description, quantity, unit_price, tax_code] = names.map(text);
            TypedLine { description, quantity, unit_price, tax_code }
        });
        Self {
            currency: text(Self::CURRENCY),
            first_day: text(Self::FIRST_DAY),
            last_day: text(Self::LAST_DAY),
            issued_on: text(Self::ISSUED_ON),
            po_number: text(Self::PO_NUMBER),
            lines: lines.collect(),
        }
    }

    pub(super) fn check(
        &self,
        today: Date,
        codes: &TaxCodes,
        usual: &TaxCode,
    ) -> Result<CheckedOneOff> {
        if self.lines.len() > Self::MAX_LINES {
            return Err(Error::refused(BillingProblem::TooManyLines { limit: Self::MAX_LINES }));
        }
        let mut checks = Checks::default();
        let currency = checks.field(Self::CURRENCY, input::currency(&self.currency));
        let issued_on = match input::unless_blank(&self.issued_on, input::day) {
            Ok(Some(day)) if day > today => Err(BillingProblem::DatedInFuture.into()),
            day => day.and_then(|day| near(day.unwrap_or(today), today, MAX_BACKDATED_MONTHS)),
        };
        let (Some(supply), Some(issued_on), Some(po_number), Some((currency, lines))) = (
            self.supply(today, &mut checks),
            checks.field(Self::ISSUED_ON, issued_on),
            checks.field(Self::PO_NUMBER, input::line(&self.po_number, MAX_PO_CHARS)),
            currency.and_then(|it| Some((it, self.services(it, (codes, usual), &mut checks)?))),
        ) else {
            return Err(checks.into_error());
        };
        Ok(CheckedOneOff { supply, issued_on, po_number, figures: figures(lines, currency)? })
    }

    fn supply(&self, today: Date, checks: &mut Checks) -> Option<Period> {
        let day = |typed: &str| near(input::day(typed)?, today, MAX_SUPPLY_MONTHS);
        let first = checks.field(Self::FIRST_DAY, day(&self.first_day))?;
        let last = match input::unless_blank(&self.last_day, day) {
            Ok(Some(last)) if last < first => Err(BillingProblem::EndsBeforeStart.into()),
            last => last.map(|last| last.unwrap_or(first)),
        };
        Some(Period { first, last: checks.field(Self::LAST_DAY, last)? })
    }

    fn services(
        &self,
        currency: Currency,
        (codes, usual): (&TaxCodes, &TaxCode),
        checks: &mut Checks,
    ) -> Option<Vec<(Service, Cash)>> {
        let mut all = Vec::new();
        let named = self.lines.iter().zip(Self::LINE_FIELDS);
        for (line, &[description, quantity, price, code]) in named.filter(|it| !it.0.is_blank()) {
            let text = input::required_line(&line.description, MAX_DESCRIPTION_CHARS);
            let description = checks.field(description, text);
            let count = if line.quantity.trim().is_empty() { "1" } else { &line.quantity };
            let quantity: Option<Quantity> = checks.field(quantity, count.parse());
            let unit_price = checks.field(price, Cash::read_typed(&line.unit_price, currency));
            let amount = quantity.zip(unit_price).and_then(|(quantity, unit_price)| {
                let fits = |cash: &Cash| cash.minor_units.unsigned_abs() < MAX_LINE_MINOR_UNITS;
                let amount = quantity.at(unit_price).ok().filter(fits);
                checks.field(price, amount.ok_or(Problem::NumberTooLarge))
            });
            let chosen = checks.field(code, codes.chosen(&line.tax_code));
            let tax = chosen.map(|it| it.and_then(|it| codes.find(&it)).unwrap_or(usual).clone());
            all.push(description.and_then(|description| {
                let (quantity, unit_price, tax) = (quantity?, unit_price?, tax?);
                Some((Service { description, quantity, unit_price, tax }, amount?))
            }));
        }
        if all.is_empty() {
            return checks.field(Self::LINE_FIELDS[0][0], Err(Problem::Required));
        }
        all.into_iter().collect()
    }
}

impl TypedLine {
    pub fn is_blank(&self) -> bool {
        self.description.trim().is_empty() && self.unit_price.trim().is_empty()
    }
}

fn near(day: Date, today: Date, months: u8) -> std::result::Result<Date, Problem> {
    let span = i64::from(months).months();
    let is_near = (today.saturating_sub(span)..=today.saturating_add(span)).contains(&day);
    is_near.then_some(day).ok_or(BillingProblem::DayTooFar { limit: months.into() }.into())
}

/// Tax is worked out once for each code, on the sum of its lines as they are shown.
fn figures(services: Vec<(Service, Cash)>, currency: Currency) -> Result<Figures> {
    let mut bases = Vec::<(TaxCode, Cash)>::new();
    for (service, amount) in &services {
        match bases.iter_mut().find(|(code, _)| *code == service.tax) {
            Some((_, base)) => *base = base.checked_add(*amount)?,
            None => bases.push((service.tax.clone(), *amount)),
        }
    }
    let mut taxes = Vec::new();
    for (code, base) in bases {
        if !base.is_positive() {
            return Err(Error::refused(BillingProblem::NothingToInvoice));
        }
        taxes.push(Tax::on(base, code)?);
    }
    let line = |(service, amount)| Line { kind: LineKind::Service(service), amount };
    Ok(Figures::taxed(services.into_iter().map(line).collect(), taxes, currency)?)
}

impl From<BTreeMap<String, String>> for TypedOneOff {
    fn from(posted: BTreeMap<String, String>) -> Self {
        Self::read(|name| posted.get(name).cloned())
    }
}

impl Form for TypedOneOff {
    fn fields(&self) -> Vec<Field> {
        let own = [
            (Self::CURRENCY, &self.currency),
            (Self::FIRST_DAY, &self.first_day),
            (Self::LAST_DAY, &self.last_day),
            (Self::ISSUED_ON, &self.issued_on),
            (Self::PO_NUMBER, &self.po_number),
        ];
        let lines = Self::LINE_FIELDS.iter().zip(&self.lines).flat_map(|(&names, line)| {
            let TypedLine { description, quantity, unit_price, tax_code } = line;
            names.into_iter().zip([description, quantity, unit_price, tax_code])
        });
        own.into_iter().chain(lines).map(|(name, typed)| Field::field(name, typed)).collect()
    }
}
