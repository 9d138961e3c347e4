use std::{collections::HashMap, rc::Rc, sync::Arc};

use fontdb::ID;

use super::{Face, Fonts, draws, inspect};
use crate::Error;

/// Enough to recognise the script by.
const MAX_MISSING: usize = 8;

/// Finds a face for each character of one document, and reads only the fonts that it needs.
pub struct Picker<'a> {
    fonts: &'a Fonts,
    regular: Rc<Face>,
    bold: Rc<Face>,
    loaded: HashMap<(ID, bool), Option<Rc<Face>>>,
    picked: [HashMap<String, Rc<Face>>; 2],
    missing: Vec<String>,
}

impl<'a> Picker<'a> {
    pub fn new(fonts: &'a Fonts) -> Result<Self, Error> {
        let built_in = |bytes: &'static [u8], is_bold| {
            let face = Face::new(Arc::new(bytes), 0, is_bold);
            face.map(Rc::new)
                .ok_or_else(|| Error::Failed("the built-in font is unreadable".to_owned()))
        };
        Ok(Self {
            fonts,
            regular: built_in(notosans::REGULAR_TTF, false)?,
            bold: built_in(notosans::BOLD_TTF, true)?,
            loaded: HashMap::new(),
            picked: Default::default(),
            missing: Vec::new(),
        })
    }

    /// Takes a character with its accents. Where no font has it, layout goes on and `finish` fails.
    pub fn pick(&mut self, grapheme: &str, is_bold: bool) -> Rc<Face> {
        if let Some(face) = self.picked[usize::from(is_bold)].get(grapheme) {
            return face.clone();
        }
        let mut face = if is_bold { self.bold.clone() } else { self.regular.clone() };
        if !face.draws(grapheme) && self.missing.len() < MAX_MISSING {
            match self.fallback(grapheme, is_bold) {
                Some(fallback) => face = fallback,
                None if self.missing.iter().any(|known| known == grapheme) => {}
                None => self.missing.push(grapheme.to_owned()),
            }
        }
        self.picked[usize::from(is_bold)].insert(grapheme.to_owned(), face.clone());
        face
    }

    pub fn finish(self) -> Result<(), Error> {
        if self.missing.is_empty() { Ok(()) } else { Err(Error::NoFontFor(self.missing.concat())) }
    }

    fn fallback(&mut self, grapheme: &str, is_bold: bool) -> Option<Rc<Face>> {
        let families = self.fonts.0.families.iter();
        let mut candidates =
            families.flat_map(|family| [family.bold.filter(|_| is_bold), Some(family.regular)]);
        candidates.find_map(|id| self.load_if_it_draws(id?, grapheme, is_bold))
    }

    fn load_if_it_draws(&mut self, id: ID, grapheme: &str, is_bold: bool) -> Option<Rc<Face>> {
        let database = &self.fonts.0.database;
        if !self.loaded.contains_key(&(id, is_bold))
            && !inspect(database, id, |font| draws(font, grapheme))
        {
            return None;
        }
        let load =
            |data: &[u8], index| Face::new(Arc::new(data.to_vec()), index, is_bold).map(Rc::new);
        let face = self
            .loaded
            .entry((id, is_bold))
            .or_insert_with(|| database.with_face_data(id, load).flatten());
        face.clone().filter(|face| face.draws(grapheme))
    }
}
