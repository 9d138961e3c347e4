//! Measures, colours and text styles. Lengths are in points, from the page's top left corner.

pub const PAGE_WIDTH: f32 = 595.28;
pub const PAGE_HEIGHT: f32 = 841.89;
pub const MARGIN: f32 = 52.0;
pub const FOOT_MARGIN: f32 = 38.0;
/// What lies between the margins.
pub const WIDTH: f32 = PAGE_WIDTH - 2.0 * MARGIN;
/// Where the right-hand column of the facts and the totals begins.
pub const RIGHT_COLUMN: f32 = 262.0;
pub const GUTTER: f32 = 16.0;

pub type Colour = [u8; 3];

pub const INK: Colour = [0x1a, 0x1f, 0x2e];
pub const GREY: Colour = [0x5f, 0x67, 0x78];
pub const RULE: Colour = [0xdd, 0xe1, 0xe8];
pub const ACCENT: Colour = [0x34, 0x51, 0xd1];
pub const ACCENT_TINT: Colour = [0xf3, 0xf5, 0xfd];
pub const CAUTION: Colour = [0x85, 0x47, 0x00];
pub const CAUTION_TINT: Colour = [0xfd, 0xef, 0xd0];

#[derive(Clone, Copy)]
pub struct Style {
    pub size: f32,
    pub is_bold: bool,
    pub colour: Colour,
}

pub const HEADLINE: Style = Style { size: 26.0, is_bold: true, colour: INK };
pub const TITLE: Style = Style { size: 19.0, is_bold: false, colour: INK };
pub const ISSUER: Style = Style { size: 13.0, is_bold: true, colour: INK };
pub const LEAD: Style = Style { size: 10.5, is_bold: false, colour: GREY };
pub const EMPHASIS: Style = Style { size: 10.5, is_bold: true, colour: INK };
pub const STAMP: Style = Style { size: 12.0, is_bold: true, colour: CAUTION };
pub const BODY: Style = Style { size: 9.0, is_bold: false, colour: INK };
pub const STRONG: Style = Style { is_bold: true, ..BODY };
pub const MUTED: Style = Style { colour: GREY, ..BODY };
pub const SMALL: Style = Style { size: 7.8, ..MUTED };

impl Style {
    /// Loose enough for Chinese, and for Vietnamese with its stacked accents.
    pub fn line_height(self) -> f32 {
        self.size * 1.25 + 2.5
    }

    /// How far under a line's top its letters stand. The same for every font, so mixed text is level.
    pub fn baseline(self) -> f32 {
        self.line_height() / 2.0 + self.size * 0.36
    }

    /// Smaller by `scale`, but never larger and never too small to read.
    pub fn shrunk(self, scale: f32) -> Self {
        Self {
            size: (self.size * scale).clamp((self.size * 0.5).max(6.0).min(self.size), self.size),
            ..self
        }
    }
}
