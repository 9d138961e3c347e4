//! Decides where pages end.

use std::{collections::VecDeque, rc::Rc};

use super::{Block, frame::Frame};

/// Moving anything taller to the next page would leave too large a hole.
const TALLEST_KEPT_WHOLE: f32 = 220.0;
/// A heading and two lines: the least of a divided block that may end a page.
const LEAST_BEGINNING: f32 = 48.0;

pub struct Item {
    pub block: Block,
    /// The space above, which is dropped at the top of a page.
    pub gap: f32,
    pub keeps_with_next: bool,
    pub is_divisible: bool,
    /// What a page repeats if it begins with this item, such as the table's headings.
    pub headings: Option<Rc<Block>>,
}

impl Item {
    pub fn new(gap: f32, block: Block) -> Self {
        let is_divisible = block.height > TALLEST_KEPT_WHOLE;
        Self { block, gap, keeps_with_next: false, is_divisible, headings: None }
    }
}

struct Flow<'a> {
    frame: &'a Frame<'a>,
    full_pages: Vec<Block>,
    page: Block,
    is_at_top: bool,
}

pub fn paginate(items: Vec<Item>, frame: &Frame) -> Vec<Block> {
    let mut flow =
        Flow { frame, full_pages: Vec::new(), page: frame.first_head.clone(), is_at_top: true };
    let repeated = items.iter().filter_map(|item| item.headings.as_ref()).map(|block| block.height);
    let page_room = frame.bottom - frame.later_head.height - repeated.fold(0.0, f32::max);
    let mut items: VecDeque<_> =
        items.into_iter().filter(|item| !item.block.marks.is_empty()).collect();
    while let Some(first) = items.front() {
        let (count, height) = next_group(&items, page_room);
        if !flow.is_at_top && first.gap + height > flow.room() {
            flow.turn_page(first.headings.as_deref());
        }
        items.drain(..count).for_each(|item| flow.place(item));
    }
    flow.full_pages.push(flow.page);
    flow.full_pages
}

/// How many items must share a page, and the room that they need. Never more than a page can give.
fn next_group(items: &VecDeque<Item>, page_room: f32) -> (usize, f32) {
    let (mut count, mut height) = (0, 0.0);
    for item in items {
        let is_divided = item.is_divisible || item.block.height > page_room;
        let gap = if count == 0 { 0.0 } else { item.gap };
        let needed = gap + if is_divided { LEAST_BEGINNING } else { item.block.height };
        if count > 0 && height + needed > page_room {
            break;
        }
        count += 1;
        height += needed;
        if is_divided || !item.keeps_with_next {
            break;
        }
    }
    (count, height)
}

impl Flow<'_> {
    fn room(&self) -> f32 {
        self.frame.bottom - self.page.height
    }

    fn place(&mut self, Item { mut block, gap, headings, .. }: Item) {
        if !self.is_at_top {
            self.page.height += gap;
        }
        self.is_at_top = false;
        while block.height > self.room() {
            let rest = block.split_off(self.room());
            self.page.append(0.0, block);
            if !rest.has_text() {
                return;
            }
            self.turn_page(headings.as_deref());
            block = rest;
        }
        self.page.append(0.0, block);
        self.is_at_top = false;
    }

    fn turn_page(&mut self, headings: Option<&Block>) {
        self.full_pages.push(std::mem::replace(&mut self.page, self.frame.later_head.clone()));
        if let Some(headings) = headings {
            self.page.append(0.0, headings.clone());
        }
        self.is_at_top = true;
    }
}
