//! Writes pages that are already laid out.

use jiff::{Timestamp, tz::Offset};
use krilla::{
    color::rgb,
    geom::{PathBuilder, Point, Rect, Size, Transform},
    metadata::{DateTime, Metadata},
    page::PageSettings,
    paint::{Fill, LineJoin, Paint, Stroke},
    surface::Surface,
};

use crate::{
    Document, Error,
    layout::{Block, Ink, Mark},
    text::Line,
    theme::{Colour, MARGIN, PAGE_HEIGHT, PAGE_WIDTH},
};

/// In ems: the outline that stands in for bold where a font has only one weight.
const THICKENING: f32 = 0.028;

pub fn write(document: &Document, pages: &[Block]) -> Result<Vec<u8>, Error> {
    let misshapen = || Error::Failed("a shape has an impossible size".to_owned());
    let mut pdf = krilla::Document::new();
    pdf.set_metadata(metadata(document));
    for block in pages {
        let mut page = pdf
            .start_page_with(PageSettings::from_wh(PAGE_WIDTH, PAGE_HEIGHT).ok_or_else(misshapen)?);
        let mut surface = page.surface();
        block.marks.iter().try_for_each(|mark| draw(&mut surface, mark)).ok_or_else(misshapen)?;
    }
    pdf.finish().map_err(|error| Error::Failed(error.to_string()))
}

fn metadata(document: &Document) -> Metadata {
    Metadata::new()
        .title(document.numbered_title())
        .language(document.language.clone())
        .authors(vec![document.issuer.name.clone()])
        .creation_date(in_utc(document.created_at))
}

fn in_utc(moment: Timestamp) -> DateTime {
    let time = Offset::UTC.to_datetime(moment);
    DateTime::new(time.year().unsigned_abs())
        .month(time.month().unsigned_abs())
        .day(time.day().unsigned_abs())
        .hour(time.hour().unsigned_abs())
        .minute(time.minute().unsigned_abs())
        .second(time.second().unsigned_abs())
        .utc_offset_hour(0)
        .utc_offset_minute(0)
}

fn draw(surface: &mut Surface, mark: &Mark) -> Option<()> {
    let (x, y) = (MARGIN + mark.x, mark.y);
    match &mark.ink {
        Ink::Text(line) => draw_line(surface, line, x, y),
        Ink::Fill(colour) => {
            let mut path = PathBuilder::new();
            path.push_rect(Rect::from_xywh(x, y, mark.width, mark.height)?);
            surface.set_fill(Some(Fill { paint: paint(*colour), ..Fill::default() }));
            surface.set_stroke(None);
            surface.draw_path(&path.finish()?);
        }
        Ink::Image(image) => {
            let size = Size::from_wh(mark.width, mark.height)?;
            surface.push_transform(&Transform::from_translate(x, y));
            surface.draw_image(image.clone(), size);
            surface.pop();
        }
    }
    Some(())
}

fn draw_line(surface: &mut Surface, line: &Line, mut x: f32, top: f32) {
    let style = line.style;
    surface.set_fill(Some(Fill { paint: paint(style.colour), ..Fill::default() }));
    for run in &line.runs {
        surface.set_stroke((style.is_bold && !run.face.is_bold).then(|| Stroke {
            paint: paint(style.colour),
            width: style.size * THICKENING,
            line_join: LineJoin::Round,
            ..Stroke::default()
        }));
        let start = Point::from_xy(x, top + style.baseline());
        surface.draw_glyphs(
            start,
            &run.glyphs,
            run.face.font.clone(),
            &run.text,
            style.size,
            false,
        );
        x += run.width;
    }
}

fn paint([red, green, blue]: Colour) -> Paint {
    rgb::Color::new(red, green, blue).into()
}
