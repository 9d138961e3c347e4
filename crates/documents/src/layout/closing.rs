//! What follows the table: the totals and the notes.

use super::{
    block::{Align, Block, Mark},
    flow::Item,
};
use crate::{
    Aside, Document, Figure,
    text::Typesetter,
    theme::{ACCENT_TINT, BODY, EMPHASIS, GREY, GUTTER, MUTED, RIGHT_COLUMN, STRONG, WIDTH},
};

const MIN_LABEL_WIDTH: f32 = 110.0;
const MAX_VALUE_WIDTH: f32 = 240.0;
/// Lines across the whole page are tiring to read.
const NOTE_WIDTH: f32 = 420.0;
/// About five lines under a heading.
const TALLEST_WHOLE_NOTE: f32 = 90.0;

pub fn items(document: &Document, setter: &mut Typesetter) -> Vec<Item> {
    let mut items = vec![Item { is_divisible: false, ..Item::new(8.0, totals(document, setter)) }];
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

fn totals(document: &Document, setter: &mut Typesetter) -> Block {
    let totals = &document.totals;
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
    if let Some(aside) = &document.aside {
        let aside = self::aside(aside, left - 1.5 * GUTTER, setter);
        aside.marks.into_iter().for_each(|mark| block.add(Mark { y: mark.y + 3.0, ..mark }));
    }
    block
}

fn aside(aside: &Aside, width: f32, setter: &mut Typesetter) -> Block {
    const INSET: f32 = 10.0;
    let (mut block, inner) = (Block::default(), width - 2.0 * INSET);
    let (label_width, value_width) = (inner * 0.35, inner * 0.6);
    block.write(setter.wrap(&aside.heading, STRONG, inner), Align::Left(INSET), 7.0);
    for (figure, number) in aside.figures.iter().zip(1..) {
        let (label_style, value_style) =
            if number == aside.figures.len() { (STRONG, STRONG) } else { (MUTED, BODY) };
        let top = block.height + 2.0;
        block.write(setter.wrap(&figure.label, label_style, label_width), Align::Left(INSET), top);
        block.write(
            setter.fit(&figure.value, value_style, value_width),
            Align::Right(width - INSET),
            top,
        );
    }
    block.height += 7.0;
    block.back(width, ACCENT_TINT);
    block
}

fn note(note: &Figure, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    let y = block.write(setter.wrap(&note.label, STRONG, NOTE_WIDTH), Align::Left(0.0), 0.0);
    block.write(setter.wrap(&note.value, BODY, NOTE_WIDTH), Align::Left(0.0), y + 1.0);
    block
}
