use std::rc::Rc;

use krilla::text::KrillaGlyph;
use unicode_bidi::BidiInfo;

use super::shape::{self, Cluster};
use crate::{fonts::Face, theme::Style};

#[derive(Clone)]
pub struct Line {
    /// From left to right.
    pub runs: Vec<Run>,
    pub style: Style,
    pub width: f32,
}

/// Neighbouring glyphs of one face, with the text that a reader copies from them.
#[derive(Clone)]
pub struct Run {
    pub face: Rc<Face>,
    pub text: String,
    pub glyphs: Vec<KrillaGlyph>,
    pub width: f32,
}

impl Line {
    pub(super) fn new(clusters: &[Cluster], style: Style) -> Self {
        let levels: Vec<_> = clusters.iter().map(|cluster| cluster.level).collect();
        let ordered: Vec<_> =
            BidiInfo::reorder_visual(&levels).into_iter().map(|index| &clusters[index]).collect();
        let runs = ordered.chunk_by(|left, right| Rc::ptr_eq(&left.face, &right.face));
        Self {
            runs: runs.map(|run| Run::new(run, style)).collect(),
            style,
            width: shape::width(clusters) * style.size,
        }
    }
}

impl Run {
    fn new(clusters: &[&Cluster], style: Style) -> Self {
        let mut run = Self {
            face: clusters[0].face.clone(),
            text: String::new(),
            glyphs: Vec::new(),
            width: 0.0,
        };
        for cluster in clusters {
            let range = run.text.len()..run.text.len() + cluster.text.len();
            let glyphs = cluster
                .glyphs
                .iter()
                .map(|glyph| KrillaGlyph { text_range: range.clone(), ..glyph.clone() });
            run.glyphs.extend(glyphs);
            run.text.push_str(&cluster.text);
            run.width += cluster.width * style.size;
        }
        run
    }
}
