use std::rc::Rc;

use super::{
    block::{Align, Block},
    flow::Item,
};
use crate::{
    Document, Error, Figure, Row,
    text::{Line, Typesetter},
    theme::{BODY, GREY, GUTTER, MUTED, RULE, SMALL, STRONG, Style, WIDTH},
};

const MAX_FIGURE_COLUMNS: usize = 3;
const MIN_DESCRIPTION_WIDTH: f32 = 140.0;
const MIN_FIGURE_WIDTH: f32 = 62.0;
/// Wider than any real amount, so that one absurd figure cannot starve the other columns.
const MAX_FIGURE_WIDTH: f32 = 170.0;
/// A longer heading wraps instead of widening its column.
const MAX_HEADING_WIDTH: f32 = 90.0;
const MAX_HEADING_LINES: usize = 5;
const PADDING: f32 = 5.0;
/// So that the totals never begin a page by themselves.
const ROWS_KEPT_WITH_TOTALS: usize = 2;

pub struct Table<'a> {
    document: &'a Document,
    description_width: f32,
    columns: Vec<Column>,
    /// All figures shrink alike, which keeps their digits under each other.
    figure_style: Style,
}

struct Column {
    right: f32,
    width: f32,
}

impl<'a> Table<'a> {
    pub fn new(document: &'a Document, setter: &mut Typesetter) -> Result<Self, Error> {
        let rows = || document.sections.iter().flat_map(|section| &section.rows);
        let count = document.headings.len().saturating_sub(1);
        if count > MAX_FIGURE_COLUMNS {
            return Err(Error::Failed(format!(
                "a table has at most {MAX_FIGURE_COLUMNS} columns of figures"
            )));
        }
        if rows().any(|row| row.figures.len() > count) {
            return Err(Error::Failed("a row has a figure without a heading".to_owned()));
        }

        let wanted_width = |index: usize| {
            let heading =
                setter.measure(&document.headings[index + 1], SMALL).min(MAX_HEADING_WIDTH);
            let figures = rows()
                .filter_map(|row| row.figures.get(index))
                .map(|figure| setter.measure(figure, BODY));
            figures.fold(heading, f32::max).clamp(MIN_FIGURE_WIDTH, MAX_FIGURE_WIDTH)
        };
        let widths: Vec<_> = (0..count).map(wanted_width).collect();
        let room = WIDTH - MIN_DESCRIPTION_WIDTH - GUTTER * count as f32;
        let wanted: f32 = widths.iter().sum();
        let scale = room / wanted.max(room);

        let description_width = WIDTH - wanted * scale - GUTTER * count as f32;
        let mut right = description_width;
        let columns = widths.iter().map(|width| {
            right += GUTTER + width * scale;
            Column { right, width: width * scale }
        });
        Ok(Self {
            document,
            description_width,
            columns: columns.collect(),
            figure_style: BODY.shrunk(scale),
        })
    }

    fn headings(&self, setter: &mut Typesetter) -> Block {
        let mut block = Block::default();
        let figures = self.columns.iter().map(|column| (Align::Right(column.right), column.width));
        let places = [(Align::Left(0.0), self.description_width)].into_iter().chain(figures);
        for (heading, (align, width)) in self.document.headings.iter().zip(places) {
            block.write(setter.abridge(heading, SMALL, width, MAX_HEADING_LINES), align, 0.0);
        }
        block.rule_off(0.0, 4.0, GREY);
        block
    }

    pub fn items(&self, setter: &mut Typesetter) -> Vec<Item> {
        let sections = || self.document.sections.iter().filter(|section| !section.rows.is_empty());
        let mut rows_left: usize = sections().map(|section| section.rows.len()).sum();
        if rows_left == 0 {
            return Vec::new();
        }
        let headings = Rc::new(self.headings(setter));
        let mut items =
            vec![Item { keeps_with_next: true, ..Item::new(24.0, Block::clone(&headings)) }];
        let under = |headings: &Rc<Block>, gap, block, keeps_with_next| Item {
            keeps_with_next,
            headings: Some(Rc::clone(headings)),
            ..Item::new(gap, block)
        };
        for (index, section) in sections().enumerate() {
            // Without a heading, only a gap tells rows from those of the section before.
            let mut gap = if index == 0 { 0.0 } else { 6.0 };
            if let Some(heading) = &section.heading {
                let block = section_heading(setter.wrap(heading, STRONG, WIDTH));
                items.push(under(&headings, std::mem::take(&mut gap), block, true));
            }
            let mut repeated = Rc::clone(&headings);
            if let Some(continued) = &section.continued {
                let block = section_heading(setter.abridge(continued, STRONG, WIDTH, 2));
                Rc::make_mut(&mut repeated).append(0.0, block);
            }
            let is_near_totals =
                |rows_left| rows_left < ROWS_KEPT_WITH_TOTALS && !self.document.totals.is_empty();
            for (row, number) in section.rows.iter().zip(1..) {
                rows_left -= 1;
                let is_above_total = number == section.rows.len() && section.total.is_some();
                let keeps_with_next = is_above_total || is_near_totals(rows_left);
                items.push(under(
                    &repeated,
                    std::mem::take(&mut gap),
                    self.row(row, setter),
                    keeps_with_next,
                ));
            }
            if let Some(total) = &section.total {
                items.push(under(
                    &repeated,
                    0.0,
                    self.total(total, setter),
                    is_near_totals(rows_left),
                ));
            }
        }
        items
    }

    fn total(&self, total: &Figure, setter: &mut Typesetter) -> Block {
        let mut block = Block::default();
        // Bold figures are wider than those that the column was measured for.
        let value_width = setter.measure(&total.value, STRONG).min(MAX_FIGURE_WIDTH);
        let label_end = self.description_width.min(WIDTH - value_width - GUTTER);
        block.write(setter.wrap(&total.label, MUTED, label_end), Align::Right(label_end), PADDING);
        block.write(
            setter.fit(&total.value, STRONG, MAX_FIGURE_WIDTH),
            Align::Right(WIDTH),
            PADDING,
        );
        block
    }

    fn row(&self, row: &Row, setter: &mut Typesetter) -> Block {
        let mut block = Block::default();
        let y = block.write(
            setter.wrap(&row.description, BODY, self.description_width),
            Align::Left(0.0),
            PADDING,
        );
        if let Some(detail) = &row.detail {
            block.write(setter.wrap(detail, SMALL, self.description_width), Align::Left(0.0), y);
        }
        // Shrunken figures still stand on the description's baseline.
        let top = PADDING + BODY.baseline() - self.figure_style.baseline();
        for (figure, column) in row.figures.iter().zip(&self.columns) {
            block.write(
                setter.wrap(figure, self.figure_style, column.width),
                Align::Right(column.right),
                top,
            );
        }
        block.rule_off(0.0, PADDING, RULE);
        block
    }
}

fn section_heading(lines: Vec<Line>) -> Block {
    let mut block = Block::default();
    block.write(lines, Align::Left(0.0), 8.0);
    block
}
