//! Decides where everything goes.

mod block;
mod closing;
mod flow;
mod frame;
mod opening;
mod table;

pub use block::{Block, Ink, Mark};
use frame::Frame;
use table::Table;

use crate::{Document, Error, text::Typesetter};

/// Each page as a block whose marks are in reading order.
pub fn pages(document: &Document, setter: &mut Typesetter) -> Result<Vec<Block>, Error> {
    let frame = Frame::new(document, setter);
    let table = Table::new(document, setter)?;

    let mut items = opening::items(document, setter);
    items.extend(table.items(setter));
    items.extend(closing::items(document, setter));

    let mut pages = flow::paginate(items, &frame);
    frame.add_footers(&mut pages, setter);
    Ok(pages)
}
