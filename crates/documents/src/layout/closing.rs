//! What follows the table: the totals and the notes.

use super::{
    block::{Align, Block},
    flow::Item,
};
use crate::{
    Document, Figure,
    text::Typesetter,
    theme::{BODY, EMPHASIS, GREY, GUTTER, MUTED, RIGHT_COLUMN, STRONG, WIDTH},
};

const MIN_LABEL_WIDTH: f32 = 110.0;
const MAX_VALUE_WIDTH: f32 = 240.0;
/// Lines across the whole page are tiring to read.
const NOTE_WIDTH: f32 = 420.0;
/// About five lines under a heading.
const TALLEST_WHOLE_NOTE: f32 = 90.0;

pub fn items(document: &Document, setter: &mut Typesetter) -> Vec<Item> {
    let mut items =
        vec![Item { is_divisible: false, ..Item::new(8.0, totals(&document.totals, setter)) }];
    for (index, note) in document.notes.iter().enumerate() {
        let block = self::note(note, setter);
        let gap = if index == 0 { 22.0 } else { 12.0 };
        items.push(Item {
            is_divisible: block.height > TALLEST_WHOLE_NOTE,
            ..Item::new(gap, block)
        });
    }
    items
}

fn totals(totals: &[Figure], setter: &mut Typesetter) -> Block {
    let widest_value =
        totals.iter().map(|total| setter.measure(&total.value, EMPHASIS)).fold(GUTTER, f32::max);
    let value_width = widest_value.min(MAX_VALUE_WIDTH);
    let left = RIGHT_COLUMN.min(WIDTH - value_width - GUTTER - MIN_LABEL_WIDTH);
    let label_width = WIDTH - left - value_width - GUTTER;

    let mut block = Block::default();
    for (index, total) in totals.iter().enumerate() {
        let is_last = index + 1 == totals.len();
        if is_last && index > 0 {
            block.rule_off(left, 6.0, GREY);
        }
        let (label_style, value_style, gap) =
            if is_last { (EMPHASIS, EMPHASIS, 6.0) } else { (MUTED, BODY, 3.0) };
        let top = block.height + gap;
        block.write(setter.wrap(&total.label, label_style, label_width), Align::Left(left), top);
        block.write(setter.fit(&total.value, value_style, value_width), Align::Right(WIDTH), top);
    }
    block
}

fn note(note: &Figure, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    let y = block.write(setter.wrap(&note.label, STRONG, NOTE_WIDTH), Align::Left(0.0), 0.0);
    block.write(setter.wrap(&note.value, BODY, NOTE_WIDTH), Align::Left(0.0), y + 1.0);
    block
}
