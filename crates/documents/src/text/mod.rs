//! Sets text in lines of a given width.

mod clean;
mod line;
mod shape;
mod wrap;

use std::{collections::HashMap, rc::Rc};

use harfrust::Language;
pub use line::Line;
use shape::Cluster;
use unicode_segmentation::UnicodeSegmentation;

use crate::{Error, Fonts, fonts::Picker, theme::Style};

type Paragraphs = Rc<[Vec<Cluster>]>;

/// Those that setting the text would look for a font for. The built-in one has all of ASCII.
pub fn graphemes_beyond_ascii(text: &str) -> Vec<String> {
    if text.is_ascii() {
        return Vec::new();
    }
    let text = clean::printable(text);
    text.graphemes(true).map(clean::without_hints).filter(|one| !one.is_ascii()).collect()
}

pub struct Typesetter<'a> {
    picker: Picker<'a>,
    language: Option<Language>,
    /// Figures are measured before they are set, and a table repeats itself.
    shaped: HashMap<(String, bool), Paragraphs>,
}

impl<'a> Typesetter<'a> {
    pub fn new(fonts: &'a Fonts, language: &str) -> Result<Self, Error> {
        Ok(Self {
            picker: Picker::new(fonts)?,
            language: language.parse().ok(),
            shaped: HashMap::new(),
        })
    }

    /// The width that the text takes when nothing makes it wrap.
    pub fn measure(&mut self, text: &str, style: Style) -> f32 {
        let paragraphs = self.shape(text, style);
        paragraphs.iter().map(|paragraph| shape::width(paragraph)).fold(0.0, f32::max) * style.size
    }

    /// Blank text has no lines.
    pub fn wrap(&mut self, text: &str, style: Style, width: f32) -> Vec<Line> {
        self.abridge(text, style, width, usize::MAX)
    }

    /// Shrinks before it wraps, since a figure on two lines is easily misread.
    pub fn fit(&mut self, text: &str, style: Style, width: f32) -> Vec<Line> {
        let scale = width / self.measure(text, style).max(width);
        self.wrap(text, style.shrunk(scale), width)
    }

    /// Ends with an ellipsis where there is more. For what repeats, which must leave room on the page.
    pub fn abridge(&mut self, text: &str, style: Style, width: f32, max_lines: usize) -> Vec<Line> {
        let paragraphs = self.shape(text, style);
        let ems = width / style.size;
        let pieces: Vec<_> =
            paragraphs.iter().flat_map(|paragraph| wrap::lines(paragraph, ems)).collect();
        let mut lines: Vec<_> =
            pieces.iter().take(max_lines).map(|piece| Line::new(piece, style)).collect();
        if pieces.len() > max_lines
            && let Some(last) = lines.last_mut()
        {
            let ellipsis = self.shape("…", style).concat();
            let kept = wrap::lines(pieces[max_lines - 1], ems - shape::width(&ellipsis))[0];
            *last = Line::new(&[kept, &ellipsis].concat(), style);
        }
        lines
    }

    /// Fails if any text had a character that no font has.
    pub fn finish(self) -> Result<(), Error> {
        self.picker.finish()
    }

    fn shape(&mut self, text: &str, style: Style) -> Paragraphs {
        let shaped = self.shaped.entry((text.to_owned(), style.is_bold)).or_insert_with(|| {
            let shape = |text| {
                shape::paragraph(text, style.is_bold, &mut self.picker, self.language.as_ref())
            };
            clean::printable(text).lines().map(shape).collect()
        });
        shaped.clone()
    }
}
