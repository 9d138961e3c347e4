//! An invoice's usage by account, project and resource, at the company's own prices.

use std::{collections::BTreeMap, io::Write, mem::take};

use anyhow::Result;
use billing::{
    companies::Account,
    invoices::{Portion, RunningRounding, Source},
};
use model::Cash;
use rust_decimal::Decimal;
use tables::{Format, Heading, Value, Writer};
use usage::bills::Place;

use super::{
    Paper,
    in_words::{describe_line, describe_portion, taxes},
    workbook::amount_headings,
};
use crate::t;

/// One column adds up to the invoice's total, which stands alone in the next.
pub fn write(
    paper: &Paper,
    mut next_batch: impl FnMut() -> Result<Option<Vec<Portion>>>,
    output: impl Write + Send,
) -> Result<()> {
    let texts = [
        t!("invoice-number"),
        t!("paper-account"),
        t!("paper-account-name"),
        t!("project"),
        t!("resource"),
        t!("paper-resource-name"),
        t!("field-region"),
        t!("description"),
        t!("audit-details"),
    ];
    let headings =
        Vec::from_iter(texts.map(Heading::text).into_iter().chain(amount_headings(paper)));
    let figures = &paper.content.figures;
    let rounding = RunningRounding::to(figures.total.currency.decimal_places());
    let mut sheet = Sheet {
        paper,
        writer: Writer::new(Format::Xlsx, &headings, output)?,
        account: None,
        resources: BTreeMap::new(),
        roundings: vec![rounding; figures.lines.len()],
    };
    while let Some(batch) = next_batch()? {
        batch.into_iter().try_for_each(|portion| sheet.add(portion))?;
    }
    sheet.write_resources()?;
    for (label, tax) in taxes(figures) {
        sheet.row(None, Resource::default(), (label, None), [tax.into(), Value::Blank])?;
    }
    let cancelled = paper.issued.as_ref().and_then(|one| one.cancelled_by.as_ref());
    let words = (t!("total"), cancelled.map(|number| t!("paper-cancelled", number = number)));
    sheet.row(None, Resource::default(), words, [Value::Blank, figures.total.into()])?;
    Ok(sheet.writer.finish().map(drop)?)
}

struct Sheet<'a, W: Write> {
    paper: &'a Paper,
    writer: Writer<W>,
    /// The one being read. Only its resources are held in memory.
    account: Option<&'a Account>,
    /// By where it was used and the invoice's line for its product, with its name.
    resources: BTreeMap<(Place, usize), (String, Decimal)>,
    /// One for each line of the invoice, so that its rows add up to it.
    roundings: Vec<RunningRounding>,
}

#[derive(Default)]
struct Resource {
    place: Place,
    name: String,
}

impl<W: Write + Send> Sheet<'_, W> {
    fn add(&mut self, Portion { line, source, amount }: Portion) -> Result<()> {
        let charged = &self.paper.content.figures.lines[line];
        let account = self.paper.account_of(charged);
        if account != self.account || !matches!(source, Source::Bill(_)) {
            self.write_resources()?;
            self.account = account;
        }
        if let Source::Bill(used) = &source {
            let (name, sum) = self.resources.entry((used.place(), line)).or_default();
            // A resource that was renamed goes by its last name.
            if let Some(latest) = used.resource_name() {
                latest.clone_into(name);
            }
            *sum += amount;
            return Ok(());
        }
        let amount = self.rounded(line, amount)?;
        if amount.is_zero() && !matches!(source, Source::Whole) {
            return Ok(());
        }
        self.row(
            account,
            Resource::default(),
            describe_portion(charged, &source),
            [amount.into(), Value::Blank],
        )
    }

    fn write_resources(&mut self) -> Result<()> {
        for ((place, line), (name, amount)) in take(&mut self.resources) {
            let words = describe_line(&self.paper.content.figures.lines[line]);
            let amount = self.rounded(line, amount)?;
            self.row(self.account, Resource { place, name }, words, [amount.into(), Value::Blank])?;
        }
        Ok(())
    }

    fn rounded(&mut self, line: usize, amount: Decimal) -> Result<Cash> {
        Ok(Cash::rounded(
            self.roundings[line].round(amount)?,
            self.paper.content.figures.total.currency,
        )?)
    }

    fn row(
        &mut self,
        account: Option<&Account>,
        Resource { place, name }: Resource,
        (description, detail): (String, Option<String>),
        amounts: [Value; 2],
    ) -> Result<()> {
        let (id, account_name) =
            account.map(|one| (one.id.clone(), one.name.clone())).unwrap_or_default();
        let Place { project, resource_id, region } = place;
        let texts = [
            self.paper.number(),
            id,
            account_name,
            project,
            resource_id,
            name,
            region,
            description,
            detail.unwrap_or_default(),
        ];
        let texts = texts.map(|text| if text.is_empty() { Value::Blank } else { text.into() });
        Ok(self.writer.row(texts.into_iter().chain(amounts))?)
    }
}
