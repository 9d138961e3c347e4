//! What every page has: the stamp, the running header and the footer.

use super::block::{Align, Block};
use crate::{
    Document,
    text::Typesetter,
    theme::{CAUTION_TINT, FOOT_MARGIN, GUTTER, MARGIN, PAGE_HEIGHT, RULE, SMALL, STAMP, WIDTH},
};

const PAGE_LABEL_WIDTH: f32 = 96.0;
const MAX_FOOTER_LINES: usize = 12;
const FOOTER_PADDING: f32 = 7.0;

pub struct Frame<'a> {
    /// A head reaches from the paper's edge to where the content begins.
    pub first_head: Block,
    pub later_head: Block,
    /// Where the content must end.
    pub bottom: f32,
    footer: Block,
    page_label: &'a str,
}

impl<'a> Frame<'a> {
    pub fn new(document: &'a Document, setter: &mut Typesetter) -> Self {
        let mut first_head = Block { height: MARGIN, ..Block::default() };
        if let Some(text) = &document.stamp {
            first_head.append(0.0, stamp(text, setter));
            first_head.height += 16.0;
        }
        let mut later_head = first_head.clone();
        later_head.append(0.0, running_header(document, setter));
        later_head.height += 22.0;

        let footer = footer(&document.footer, setter);
        let bottom = PAGE_HEIGHT - FOOT_MARGIN - footer.height - 16.0;
        Self { first_head, later_head, bottom, footer, page_label: &document.page_label }
    }

    pub fn add_footers(&self, pages: &mut [Block], setter: &mut Typesetter) {
        let label = self.page_label.replace("{pages}", &pages.len().to_string());
        for (page, number) in pages.iter_mut().zip(1_usize..) {
            let label = label.replace("{page}", &number.to_string());
            let style = SMALL
                .shrunk(PAGE_LABEL_WIDTH / setter.measure(&label, SMALL).max(PAGE_LABEL_WIDTH));
            let mut footer = self.footer.clone();
            footer.write(
                setter.abridge(&label, style, PAGE_LABEL_WIDTH, 1),
                Align::Right(WIDTH),
                FOOTER_PADDING,
            );
            page.append(PAGE_HEIGHT - FOOT_MARGIN - footer.height - page.height, footer);
        }
    }
}

fn stamp(text: &str, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    let lines = setter.abridge(text, STAMP, WIDTH - 2.0 * GUTTER, 2);
    block.height = block.write(lines, Align::Centre(WIDTH / 2.0), 4.0) + 4.0;
    block.back(WIDTH, CAUTION_TINT);
    block
}

fn running_header(document: &Document, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    let width = (WIDTH - GUTTER) / 2.0;
    block.write(setter.abridge(&document.issuer.name, SMALL, width, 2), Align::Left(0.0), 0.0);
    block.write(
        setter.abridge(&document.numbered_title(), SMALL, width, 2),
        Align::Right(WIDTH),
        0.0,
    );
    block
}

fn footer(text: &str, setter: &mut Typesetter) -> Block {
    let mut block = Block::default();
    block.rule_off(0.0, 0.0, RULE);
    let lines = setter.abridge(text, SMALL, WIDTH - PAGE_LABEL_WIDTH - GUTTER, MAX_FOOTER_LINES);
    block.write(lines, Align::Left(0.0), FOOTER_PADDING);
    // The page label needs its line even when there is no text.
    block.height = block.height.max(FOOTER_PADDING + SMALL.line_height());
    block
}
