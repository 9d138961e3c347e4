//! The tables of companies, prices and open items.

use billing::moving_in::Field;
use tables::Heading;

use crate::named;

pub fn headings(fields: &[Field]) -> Vec<Heading> {
    let heading = |field: &Field| match named("column", field) {
        label if field.is_number() => Heading::number(label),
        label => Heading::text(label),
    };
    fields.iter().map(heading).collect()
}
