//! Knows which fonts there are and which to try first. Their data stays on disk.

mod face;
mod picker;

use std::{collections::HashSet, path::Path, sync::Arc};

pub(crate) use face::Face;
use fontdb::{Database, FaceInfo, ID, Stretch, Style};
pub(crate) use picker::Picker;
use skrifa::{FontRef, MetadataProvider};

use crate::Error;

/// Sans faces with Simplified Chinese forms, best first.
const CHINESE_FAMILIES: &[&str] = &[
    "Noto Sans CJK SC",
    "Noto Sans SC",
    "Source Han Sans SC",
    "Source Han Sans CN",
    "PingFang SC",
    "Microsoft YaHei",
    "Hiragino Sans GB",
    "WenQuanYi Micro Hei",
    "WenQuanYi Zen Hei",
    "Droid Sans Fallback",
];

#[derive(Clone)]
pub struct Fonts(Arc<Catalogue>);

#[derive(Default)]
struct Catalogue {
    database: Database,
    /// In the order in which they are tried, after the built-in font.
    families: Vec<Family>,
}

struct Family {
    regular: ID,
    bold: Option<ID>,
}

impl Fonts {
    /// The font file that an admin named, then the system's. Blocks, so call it once and keep it.
    pub fn find(preferred: Option<&Path>) -> Result<Self, Error> {
        let mut database = Database::new();
        if let Some(path) = preferred {
            let is_usable = path.is_file()
                && database.load_font_file(path).is_ok()
                && database.faces().any(|face| inspect(&database, face.id, draws_anything));
            if !is_usable {
                return Err(Error::UnusableFont(path.to_owned()));
            }
        }
        let preferred_faces = database.faces().map(|face| face.id).collect();
        database.load_system_fonts();
        let families = rank(&database, &preferred_faces);
        Ok(Self(Arc::new(Catalogue { database, families })))
    }

    /// Only the built-in Latin font, as on a machine without fonts.
    pub fn built_in() -> Self {
        Self(Arc::default())
    }

    /// Whether any of them has this character, with its accents.
    pub fn draw(&self, grapheme: &str) -> bool {
        let has_it = |font: &FontRef| draws(font, grapheme);
        FontRef::new(notosans::REGULAR_TTF).is_ok_and(|built_in| has_it(&built_in))
            || self
                .0
                .families
                .iter()
                .any(|family| inspect(&self.0.database, family.regular, has_it))
    }
}

fn rank(database: &Database, preferred: &HashSet<ID>) -> Vec<Family> {
    // LastResort claims every character and draws a box for each.
    let mut faces: Vec<_> =
        database.faces().filter(|face| !face.post_script_name.contains("LastResort")).collect();
    faces.sort_by_cached_key(|face| {
        let name = family_name(face);
        let place = CHINESE_FAMILIES.iter().position(|known| *known == name).unwrap_or(usize::MAX);
        let looks =
            (!is_plain(face), face.monospaced, !name.contains("Sans"), !name.ends_with(" SC"));
        // The name settles ties, so that the order of a directory's files never shows in a PDF.
        (
            !preferred.contains(&face.id),
            place,
            looks,
            face.weight.0.abs_diff(400),
            face.post_script_name.clone(),
        )
    });
    let bold_of = |regular: &FaceInfo| {
        let kin =
            faces.iter().filter(|face| family_name(face) == family_name(regular) && is_plain(face));
        kin.filter(|face| face.weight.0 >= 600)
            .min_by_key(|face| face.weight.0.abs_diff(700))
            .map(|face| face.id)
    };
    let mut seen = HashSet::new();
    let regulars =
        faces.iter().filter(|face| seen.insert((family_name(face), preferred.contains(&face.id))));
    regulars.map(|face| Family { regular: face.id, bold: bold_of(face) }).collect()
}

fn family_name(face: &FaceInfo) -> &str {
    face.families.first().map_or("", |(name, _)| name)
}

fn is_plain(face: &FaceInfo) -> bool {
    face.style == Style::Normal && face.stretch == Stretch::Normal
}

/// Asks a question of a font without reading its whole file.
fn inspect(database: &Database, id: ID, question: impl FnOnce(&FontRef) -> bool) -> bool {
    let answer =
        |data: &[u8], index| FontRef::from_index(data, index).is_ok_and(|font| question(&font));
    database.with_face_data(id, answer).unwrap_or(false)
}

fn draws(font: &FontRef, text: &str) -> bool {
    let charmap = font.charmap();
    text.chars().all(|character| {
        charmap
            .map(character)
            .is_some_and(|glyph| glyph.to_u32() != 0 && font.outline_glyphs().get(glyph).is_some())
    })
}

fn draws_anything(font: &FontRef) -> bool {
    let outlines = font.outline_glyphs();
    font.charmap().mappings().any(|(_, glyph)| outlines.get(glyph).is_some())
}
