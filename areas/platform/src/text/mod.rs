//! How text is searched and sorted.

mod fold;
mod words;

pub use fold::{folded, sort_key};
pub use words::{Texts, has_every_word, likenesses, with_every_word, words};
