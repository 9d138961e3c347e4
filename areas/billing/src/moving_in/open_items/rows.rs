//! Reads a table of open items.

use std::collections::BTreeMap;

use access::prelude::*;
use jiff::civil::Date;
use model::{Cash, Currency, Rate};
use rust_decimal::Decimal;
use tables::Table;

use crate::{
    BillingProblem,
    companies::Company,
    moving_in::{
        Field, OpenItem,
        directory::Directory,
        sheet::{Sheet, currency},
    },
};

const MAX_NUMBER_CHARS: usize = 64;

pub(super) struct ItemRow<'a> {
    pub(super) row: usize,
    pub(super) company: &'a Company,
    pub(super) number: String,
    pub(super) item: OpenItem,
}

/// Only those in which nothing is wrong.
pub(super) fn item_rows<'a>(
    actor: &Actor,
    directory: &'a Directory,
    (today, home): (Date, Option<Currency>),
    sheet: &mut Sheet,
) -> Vec<ItemRow<'a>> {
    let companies = sheet.words(Field::Company, |name| directory.find(actor, name));
    let (numbers, currencies) =
        (sheet.read(Field::Number, Table::ids), sheet.words(Field::Currency, currency));
    let (dates, figures) =
        ([Field::Date, Field::Due], [Field::Amount, Field::Rate].map(Field::column));
    let [days, dues] = dates.map(|field| {
        sheet.read(field, |table, column| table.days(column, &dates.map(Field::column)))
    });
    let sums = sheet.read(Field::Amount, |table, column| table.sums(column, &figures));
    let rates = sheet.read(Field::Rate, |table, column| table.rates(column, &figures));
    let sum_texts = sheet.texts(Field::Amount);

    let (mut items, mut listed, notes) = (Vec::new(), BTreeMap::new(), &mut sheet.notes);
    let rows = sheet.table.row_numbers();
    for (index, &row) in rows.iter().enumerate() {
        let company = notes.required(row, Field::Company, companies[index]);
        let number = notes.required(row, Field::Number, numbers[index].as_ref()).and_then(|text| {
            let first = *listed.entry(input::fold(text)).or_insert(row);
            let number = if first == row {
                number(text)
            } else {
                Err(BillingProblem::RowRepeats { limit: first }.into())
            };
            notes.check(row, Field::Number, text, number)
        });
        let currency = notes.required(row, Field::Currency, currencies[index]);
        let amount = notes.required(row, Field::Amount, sums[index].as_ref()).zip(currency);
        let text = sum_texts[index].as_deref().unwrap_or_default();
        let amount = amount
            .and_then(|(sum, currency)| notes.check(row, Field::Amount, text, sum.cash(currency)));
        let date = notes.required(row, Field::Date, days[index]);
        // A deposit is not due on any day.
        let due = match dues[index] {
            None if !amount.is_some_and(Cash::is_positive) => date,
            due => notes.required(row, Field::Due, due),
        };
        if let Some(date) = date.filter(|&date| date > today) {
            notes.problem(row, Field::Date, date, BillingProblem::DatedInFuture);
        }
        if let Some(due) = due.filter(|_| due < date) {
            notes.problem(row, Field::Due, due, BillingProblem::DueBeforeDate);
        }
        let mut rate = rates[index];
        if let Some(rate) =
            rate.take_if(|_| home.is_some() && currency == home).filter(|&rate| !is_one(rate))
        {
            notes.problem(row, Field::Rate, rate, BillingProblem::RateOfHomeCurrency);
        }
        if let (Some(company), Some(number), Some(date), Some(due), Some(amount), false) =
            (company, number, date, due, amount, notes.is_faulty(row))
        {
            items.push(ItemRow {
                row,
                company,
                number,
                item: OpenItem { date, due, amount, rate },
            });
        }
    }
    // A total can be checked only against all of the rows, in one currency.
    if let Ok([sum]) = Cash::sums(items.iter().map(|one| one.item.amount)).as_deref()
        && items.len() == rows.len()
        && let Some(flaw) = sheet.table.total_other_than(&Field::Amount.column(), *sum)
    {
        notes.flaw(flaw);
    }
    items
}

fn number(text: &str) -> std::result::Result<String, Problem> {
    let number = input::line(text, MAX_NUMBER_CHARS)?;
    number
        .contains(char::is_alphanumeric)
        .then_some(number)
        .ok_or(BillingProblem::NotAnItemNumber.into())
}

fn is_one(rate: Rate) -> bool {
    Decimal::from(rate) == Decimal::ONE
}
