//! Finds the header among a table's first rows, and each column's place in it.

use model::Problem;

use crate::{
    Column, Content, Flaw,
    heading::{Headings, is_currency_heading},
    row::{Cell, Row},
    values::{Unit, unit_in_title},
};

/// How many filled rows are searched.
pub const SEARCHED_ROWS: usize = 50;

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Place {
    pub name: &'static str,
    pub position: usize,
    pub is_required: bool,
}

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Header {
    /// 0 for pasted cells that have no header.
    pub row_number: usize,
    pub width: Option<usize>,
    /// In the order in which the columns were asked for.
    pub places: Vec<Place>,
    pub currency_positions: Vec<usize>,
    /// The position and text of each, whether or not it was asked for.
    pub headings: Vec<(usize, String)>,
    pub content: Content,
}

impl Header {
    pub fn required(&self) -> impl Iterator<Item = &Place> {
        self.places.iter().filter(|place| place.is_required)
    }
}

/// Why no usable header was found, and how near the search came.
pub struct Miss {
    pub columns_found: usize,
    pub is_complete: bool,
    pub flaw: Flaw,
}

impl Miss {
    pub fn nothing(flaw: Flaw) -> Self {
        Self { columns_found: 0, is_complete: false, flaw }
    }

    /// The nearer of the two, or the earlier if they are as near.
    pub fn or_earlier(self, earlier: Option<Self>) -> Self {
        let nearness = |miss: &Self| (miss.is_complete, miss.columns_found);
        earlier.filter(|earlier| nearness(earlier) >= nearness(&self)).unwrap_or(self)
    }
}

pub struct Search<'a> {
    pub content: Content,
    pub columns: &'a [Column],
    headings: Vec<Headings>,
}

impl<'a> Search<'a> {
    pub fn new(content: Content, columns: &'a [Column]) -> Self {
        Self { content, columns, headings: columns.iter().map(Headings::of).collect() }
    }

    pub fn among(&self, rows: &[Row]) -> Result<Header, Miss> {
        let mut nearest = Miss::nothing(match rows.first() {
            Some(row) => row.flaw(Problem::TableNoHeader),
            None => Flaw::new(Problem::TableEmpty),
        });
        for (index, row) in rows.iter().take(SEARCHED_ROWS).enumerate() {
            match self.in_row(row) {
                Ok(header) => return with_titles(header, &rows[..index]),
                Err(miss) if miss.is_complete => return Err(miss),
                Err(miss) => nearest = miss.or_earlier(Some(nearest)),
            }
        }
        Err(nearest)
    }

    /// Whether `row` says the same as `header`, as it does where two exports were joined.
    pub fn is_repeat(&self, header: &Header, row: &Row) -> bool {
        let first = header.places.first().map_or("", |place| row.text(place.position));
        self.headings.iter().any(|headings| headings.recognise(first).is_some())
            && self.in_row(row).is_ok_and(|repeat| {
                repeat.places == header.places
                    && repeat.currency_positions == header.currency_positions
            })
    }

    fn in_row(&self, row: &Row) -> Result<Header, Miss> {
        let (mut places, mut missing, mut fault) = (Vec::new(), None, None);
        let mut columns_found = 0;
        for (column, headings) in self.columns.iter().zip(&self.headings) {
            let &Column { name, is_required, .. } = column;
            let found = position_in(row, headings, is_required, self.content);
            columns_found += usize::from(found != Ok(None));
            match found {
                Ok(Some(position)) => places.push(Place { name, position, is_required }),
                Ok(None) if is_required => missing = missing.or(Some(name)),
                Ok(None) => {}
                Err(flaw) => fault = fault.or(Some(flaw.in_row(row.number).in_column(name))),
            }
        }
        if columns_found == 0 {
            return Err(Miss::nothing(Flaw::new(Problem::TableNoHeader)));
        }
        if let Some(name) = missing {
            let flaw = row.flaw(Problem::ColumnMissing).in_column(name);
            return Err(Miss { columns_found, is_complete: false, flaw });
        }
        if let Some(flaw) = fault {
            return Err(Miss { columns_found, is_complete: true, flaw });
        }
        let currencies = row.cells.iter().filter(|cell| is_currency_heading(&cell.text));
        let currency_positions = currencies.map(|cell| cell.position).collect();
        Ok(Header {
            row_number: row.number,
            width: row.width,
            places,
            currency_positions,
            headings: row.cells.iter().map(|cell| (cell.position, cell.text.clone())).collect(),
            content: self.content,
        })
    }
}

fn position_in(
    row: &Row,
    headings: &Headings,
    is_required: bool,
    content: Content,
) -> Result<Option<usize>, Flaw> {
    let cells = row.cells.iter();
    let mut found: Vec<(&Cell, Option<Unit>)> =
        cells.filter_map(|cell| Some((cell, headings.recognise(&cell.text)?.unit))).collect();
    // Beside a column that says it is in dollars, one in another currency is only a conversion.
    if content == Content::InDollars && found.iter().any(|(_, unit)| *unit == Some(Unit::Dollars)) {
        found.retain(|(_, unit)| unit.and_then(Unit::problem).is_none());
    }
    // Sheets often have both "Reason" and "Remarks". No money rests on an optional column.
    let best = found.iter().filter_map(|(cell, _)| headings.rank(&cell.text)).min();
    found.retain(|(cell, _)| is_required || headings.rank(&cell.text) == best);
    match found.as_slice() {
        [] => Ok(None),
        [(cell, unit)] => match unit.and_then(|unit| unit.problem_in(content)) {
            Some(problem) => Err(Flaw::new(problem).quoting(&cell.text)),
            None => Ok(Some(cell.position)),
        },
        [(first, _), (second, _), ..] => {
            let both = format!("{} | {}", first.text, second.text);
            Err(Flaw::new(Problem::ColumnRepeated).quoting(&both))
        }
    }
}

/// A line such as `单位：万元` above the header changes the meaning of every amount.
fn with_titles(header: Header, titles: &[Row]) -> Result<Header, Miss> {
    for row in titles {
        let texts: Vec<&str> = row.cells.iter().map(|cell| cell.text.as_str()).collect();
        if let Some(problem) =
            unit_in_title(&texts.join(" ")).and_then(|unit| unit.problem_in(header.content))
        {
            let flaw = row.flaw(problem);
            return Err(Miss { columns_found: header.places.len(), is_complete: true, flaw });
        }
    }
    Ok(header)
}
