//! What comes before the table: who writes to whom, about what, and how much.

use super::{
    block::{Align, Block, Ink, Mark},
    flow::Item,
};
use crate::{
    Document, Figure, Logo, Party,
    text::Typesetter,
    theme::{
        ACCENT, ACCENT_TINT, BODY, EMPHASIS, GUTTER, HEADLINE, ISSUER, LEAD, MUTED, RIGHT_COLUMN,
        Style, TITLE, WIDTH,
    },
};

const LOGO_WIDTH: f32 = 170.0;
const LOGO_HEIGHT: f32 = 42.0;
const LEFT_WIDTH: f32 = RIGHT_COLUMN - 1.5 * GUTTER;
const RIGHT_WIDTH: f32 = WIDTH - RIGHT_COLUMN;

pub fn items(document: &Document, setter: &mut Typesetter) -> Vec<Item> {
    vec![
        Item::new(0.0, letterhead(document, setter)),
        Item::new(24.0, particulars(document, setter)),
        Item::new(22.0, headline(&document.headline, setter)),
    ]
}

fn letterhead(document: &Document, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    match &document.logo {
        Some(logo) => {
            block.add(fitted(logo));
            let below = block.height + 10.0;
            write_party(&mut block, &document.issuer, EMPHASIS, below, setter);
        }
        // The name stands in for a logo, level with the title.
        None => write_party(&mut block, &document.issuer, ISSUER, 5.5, setter),
    }
    let y = block.write(setter.fit(&document.title, TITLE, RIGHT_WIDTH), Align::Right(WIDTH), 0.0);
    block.write(setter.fit(&document.number, LEAD, RIGHT_WIDTH), Align::Right(WIDTH), y);
    block
}

fn fitted(logo: &Logo) -> Mark {
    let (width, height) = logo.image.size();
    let (width, height) = (width as f32, height as f32);
    let scale = (LOGO_WIDTH / width).min(LOGO_HEIGHT / height);
    Mark {
        x: 0.0,
        y: 0.0,
        width: width * scale,
        height: height * scale,
        ink: Ink::Image(logo.image.clone()),
    }
}

fn write_party(
    block: &mut Block,
    party: &Party,
    name_style: Style,
    top: f32,
    setter: &mut Typesetter,
) {
    let mut y =
        block.write(setter.wrap(&party.name, name_style, LEFT_WIDTH), Align::Left(0.0), top) + 1.0;
    for line in &party.lines {
        y = block.write(setter.wrap(line, MUTED, LEFT_WIDTH), Align::Left(0.0), y);
    }
}

fn particulars(document: &Document, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    let y = block.write(
        setter.wrap(&document.recipient_label, MUTED, LEFT_WIDTH),
        Align::Left(0.0),
        0.0,
    );
    write_party(&mut block, &document.recipient, EMPHASIS, y + 1.0, setter);

    let widest_label =
        document.facts.iter().map(|fact| setter.measure(&fact.label, MUTED)).fold(0.0, f32::max);
    let label_width = widest_label.min(RIGHT_WIDTH * 0.42);
    let value_width = RIGHT_WIDTH - label_width - GUTTER;
    let mut y = 0.0;
    for fact in &document.facts {
        let label_end =
            block.write(setter.wrap(&fact.label, MUTED, label_width), Align::Left(RIGHT_COLUMN), y);
        let value_end =
            block.write(setter.wrap(&fact.value, BODY, value_width), Align::Right(WIDTH), y);
        y = label_end.max(value_end) + 1.5;
    }
    block
}

fn headline(figure: &Figure, setter: &mut Typesetter) -> Block {
    const INSET: f32 = 20.0;
    let mut block = Block::default();
    let width = WIDTH - 2.0 * INSET;
    let y = block.write(
        setter.wrap(&figure.label, Style { colour: ACCENT, ..LEAD }, width),
        Align::Left(INSET),
        13.0,
    );
    block.height =
        block.write(setter.fit(&figure.value, HEADLINE, width), Align::Left(INSET), y) + 10.0;
    block.back(2.5, ACCENT);
    block.back(WIDTH, ACCENT_TINT);
    block
}
