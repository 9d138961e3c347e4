use jiff::Timestamp;
use model::{Amount, Page, vendor_time::ZONE_NAME};
use tables::{Heading, Value};
use wording::t;

type Cell<'a, T> = Box<dyn Fn(&T) -> Value + 'a>;

/// A list to export, described column by column so that a heading cannot part from its cells.
pub struct Sheet<'a, T> {
    pub(super) items: Vec<T>,
    pub(super) headings: Vec<Heading>,
    pub(super) cells: Vec<Cell<'a, T>>,
}

impl<'a, T> Sheet<'a, T> {
    pub fn of(list: impl Into<Page<T>>) -> Self {
        Self { items: list.into().items, headings: Vec::new(), cells: Vec::new() }
    }

    pub fn text<V: Into<Value>>(self, label: String, cell: impl Fn(&T) -> V + 'a) -> Self {
        self.column(Heading::text(label), cell)
    }

    pub fn number<V: Into<Value>>(self, label: String, cell: impl Fn(&T) -> V + 'a) -> Self {
        self.column(Heading::number(label), cell)
    }

    /// The heading names the currency.
    pub fn usd<V: Into<Option<Amount>>>(self, label: String, cell: impl Fn(&T) -> V + 'a) -> Self {
        self.number(t!("export-with-unit", label = label, unit = "USD"), move |row| {
            cell(row).into()
        })
    }

    /// The heading names the zone.
    pub fn time<V: Into<Option<Timestamp>>>(
        self,
        label: String,
        cell: impl Fn(&T) -> V + 'a,
    ) -> Self {
        self.text(t!("export-with-unit", label = label, unit = ZONE_NAME), move |row| {
            cell(row).into()
        })
    }

    fn column<V: Into<Value>>(mut self, heading: Heading, cell: impl Fn(&T) -> V + 'a) -> Self {
        self.headings.push(heading);
        self.cells.push(Box::new(move |row| cell(row).into()));
        self
    }
}
