//! Turns a paragraph into glyphs.

use std::{
    ops::{Range, RangeInclusive},
    rc::Rc,
};

use harfrust::Language;
use krilla::text::{GlyphId, KrillaGlyph};
use unicode_bidi::{Level, ParagraphBidiInfo};
use unicode_segmentation::UnicodeSegmentation;

use super::clean::without_hints;
use crate::fonts::{Face, Picker};

/// Chinese shares these with Latin text, but sets them a full character wide.
const SHARED_PUNCTUATION: [&str; 3] = ["“", "”", "…"];
const IDEOGRAPHS: RangeInclusive<char> = '\u{4e00}'..='\u{9fff}';

/// The least that can stand on a line: a character with its accents. Measured in ems.
#[derive(Clone)]
pub struct Cluster {
    pub text: String,
    pub face: Rc<Face>,
    pub level: Level,
    pub glyphs: Vec<KrillaGlyph>,
    pub width: f32,
    pub may_start_line: bool,
}

/// A stretch with one face and one direction.
struct Span {
    range: Range<usize>,
    face: Rc<Face>,
    level: Level,
}

pub fn width(clusters: &[Cluster]) -> f32 {
    clusters.iter().map(|cluster| cluster.width).sum()
}

/// The clusters in reading order.
pub fn paragraph(
    text: &str,
    is_bold: bool,
    picker: &mut Picker,
    language: Option<&Language>,
) -> Vec<Cluster> {
    let breaks: Vec<_> = unicode_linebreak::linebreaks(text).map(|(offset, _)| offset).collect();
    let is_chinese = language.is_some_and(|language| language.as_str().starts_with("zh"));
    let mut clusters = Vec::new();
    for Span { range, face, level } in spans(text, is_bold, is_chinese, picker) {
        let source = &text[range.clone()];
        let shaped = face.shape(source, level.is_rtl(), language);
        let glyphs: Vec<_> = shaped.glyph_infos().iter().zip(shaped.glyph_positions()).collect();
        let mut groups: Vec<_> =
            glyphs.chunk_by(|(left, _), (right, _)| left.cluster == right.cluster).collect();
        if level.is_rtl() {
            groups.reverse();
        }
        let ems = |units: i32| units as f32 / face.font.units_per_em();
        let starts: Vec<_> =
            groups.iter().map(|group| group[0].0.cluster as usize).chain([source.len()]).collect();
        for (group, bounds) in groups.iter().zip(starts.windows(2)) {
            let glyphs = group.iter().map(|(info, at)| {
                let id = GlyphId::new(info.glyph_id);
                KrillaGlyph::new(
                    id,
                    ems(at.x_advance),
                    ems(at.x_offset),
                    ems(at.y_offset),
                    0.0,
                    0..0,
                    None,
                )
            });
            clusters.push(Cluster {
                text: without_hints(&source[bounds[0]..bounds[1]]),
                face: face.clone(),
                level,
                glyphs: glyphs.collect(),
                width: group.iter().map(|(_, at)| ems(at.x_advance)).sum(),
                may_start_line: breaks.binary_search(&(range.start + bounds[0])).is_ok(),
            });
        }
    }
    clusters
}

fn spans(text: &str, is_bold: bool, is_chinese: bool, picker: &mut Picker) -> Vec<Span> {
    let levels = ParagraphBidiInfo::new(text, None).levels;
    let ideograph =
        text.matches(|character| IDEOGRAPHS.contains(&character)).next().filter(|_| is_chinese);
    let chinese_face = ideograph.map(|ideograph| picker.pick(ideograph, is_bold));
    let mut spans: Vec<Span> = Vec::new();
    for (start, grapheme) in text.grapheme_indices(true) {
        let face = match &chinese_face {
            Some(face) if SHARED_PUNCTUATION.contains(&grapheme) && face.draws(grapheme) => {
                face.clone()
            }
            _ => picker.pick(&without_hints(grapheme), is_bold),
        };
        let (end, level) = (start + grapheme.len(), levels[start]);
        match spans.last_mut() {
            Some(span) if Rc::ptr_eq(&span.face, &face) && span.level == level => {
                span.range.end = end
            }
            _ => spans.push(Span { range: start..end, face, level }),
        }
    }
    spans
}
