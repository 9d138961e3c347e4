//! The fonts of a running program. They are looked for when first needed, and again before it gives
//! up on a character, so that installing one needs no restart.

use std::{
    collections::HashSet,
    path::PathBuf,
    sync::{Arc, Mutex, MutexGuard, PoisonError},
};

use icu_properties::{CodePointMapData, PropertyNamesLong, props::Script};

use crate::{Document, Error, Fonts, render, text::graphemes_beyond_ascii};

/// Clones share what has been found. Every method may block.
#[derive(Clone, Default)]
pub struct FontShelf {
    source: Source,
    found: Arc<Mutex<Found>>,
}

#[derive(Clone, Default)]
enum Source {
    #[default]
    System,
    FileThenSystem(PathBuf),
    BuiltIn,
}

#[derive(Default)]
struct Found {
    fonts: Option<Fonts>,
    drawn: HashSet<String>,
}

impl FontShelf {
    /// Fails at once on a font that cannot be used, instead of at the first invoice.
    pub fn preferring(file: PathBuf) -> Result<Self, Error> {
        let shelf = Self { source: Source::FileThenSystem(file), ..Self::default() };
        shelf.fonts(false).map(|_| shelf)
    }

    /// As on a machine without fonts.
    pub fn built_in() -> Self {
        Self { source: Source::BuiltIn, ..Self::default() }
    }

    pub fn render(&self, document: &Document) -> Result<Vec<u8>, Error> {
        match render(document, &self.fonts(false)?) {
            Err(Error::NoFontFor(_)) => render(document, &self.fonts(true)?),
            rendered => rendered,
        }
    }

    /// For each text, Unicode's name for the script of its first character that no font has.
    pub fn missing_scripts(&self, texts: &[String]) -> Result<Vec<Option<&'static str>>, Error> {
        let each = Vec::from_iter(texts.iter().map(|text| graphemes_beyond_ascii(text)));
        let mut missing: HashSet<&String> = each.iter().flatten().collect();
        {
            let found = self.found();
            missing.retain(|grapheme| !found.drawn.contains(*grapheme));
        }
        for look_again in [false, true] {
            if missing.is_empty() {
                break;
            }
            let fonts = self.fonts(look_again)?;
            let drawn =
                Vec::from_iter(missing.extract_if(|grapheme| fonts.draw(grapheme)).cloned());
            self.found().drawn.extend(drawn);
        }
        let first_missing = |graphemes: &Vec<String>| {
            graphemes.iter().find(|one| missing.contains(one)).map(|one| script_of(one))
        };
        Ok(each.iter().map(first_missing).collect())
    }

    fn fonts(&self, look_again: bool) -> Result<Fonts, Error> {
        let mut found = self.found();
        if let Some(fonts) = found.fonts.clone().filter(|_| !look_again) {
            return Ok(fonts);
        }
        let fonts = match &self.source {
            Source::System => Fonts::find(None)?,
            Source::FileThenSystem(file) => Fonts::find(Some(file))?,
            Source::BuiltIn => Fonts::built_in(),
        };
        Ok(found.fonts.insert(fonts).clone())
    }

    fn found(&self) -> MutexGuard<'_, Found> {
        self.found.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

fn script_of(grapheme: &str) -> &'static str {
    let script = grapheme.chars().next().map(|first| CodePointMapData::<Script>::new().get(first));
    script.and_then(|script| PropertyNamesLong::<Script>::new().get(script)).unwrap_or("Common")
}
