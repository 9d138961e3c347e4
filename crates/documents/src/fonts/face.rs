use std::{cell::RefCell, collections::HashMap, sync::Arc};

use harfrust::{
    BufferFlags, Direction, Feature, GlyphBuffer, Language, Script, ShapeOptions, ShapePlan,
    ShaperData, ShaperInstance, UnicodeBuffer,
};
use krilla::text::Font;
use skrifa::{FontRef, MetadataProvider, Tag};

pub type Bytes = Arc<dyn AsRef<[u8]> + Send + Sync>;

const WEIGHT_AXIS: &[u8; 4] = b"wght";

/// A font in memory, for the time that one document takes.
pub struct Face {
    pub font: Font,
    /// Such a face needs no thickening to stand out.
    pub is_bold: bool,
    bytes: Bytes,
    index: u32,
    tables: ShaperData,
    instance: ShaperInstance,
    /// Making a plan takes far longer than shaping a table's cell with it.
    plans: RefCell<HashMap<(Direction, Script), ShapePlan>>,
}

impl Face {
    pub fn new(bytes: Bytes, index: u32, wants_bold: bool) -> Option<Self> {
        let parsed = FontRef::from_index((*bytes).as_ref(), index).ok()?;
        // A variable font's default is often its thinnest.
        let axis = parsed.axes().get_by_tag(Tag::new(WEIGHT_AXIS));
        let weight = axis.map(|_| if wants_bold { 700.0 } else { 400.0 });
        let settings = weight.map(|weight| (krilla::text::Tag::new(WEIGHT_AXIS), weight));
        Some(Self {
            font: Font::new_variable(bytes.clone().into(), index, settings.as_slice())?,
            is_bold: weight.unwrap_or(parsed.attributes().weight.value()) >= 600.0,
            tables: ShaperData::new(&parsed),
            instance: ShaperInstance::from_variations(
                &parsed,
                weight.map(|weight| (Tag::new(WEIGHT_AXIS), weight)),
            ),
            plans: RefCell::default(),
            index,
            bytes,
        })
    }

    pub fn draws(&self, text: &str) -> bool {
        super::draws(&self.parsed(), text)
    }

    /// The glyphs from left to right, in font units.
    pub fn shape(
        &self,
        text: &str,
        is_right_to_left: bool,
        language: Option<&Language>,
    ) -> GlyphBuffer {
        let mut buffer = UnicodeBuffer::new();
        buffer.push_str(text);
        buffer.set_direction(if is_right_to_left {
            Direction::RightToLeft
        } else {
            Direction::LeftToRight
        });
        buffer.set_flags(BufferFlags::REMOVE_DEFAULT_IGNORABLES);
        buffer.guess_segment_properties();
        let (direction, script) = (buffer.direction(), buffer.script());
        buffer.set_script(script);

        // Some viewers cannot find a word with a ligature in it.
        let features = [Feature::new(Tag::new(b"liga"), 0, ..)];
        let parsed = self.parsed();
        let shaper = self.tables.shaper(&parsed).instance(Some(&self.instance)).build();
        let mut plans = self.plans.borrow_mut();
        let plan = plans.entry((direction, script)).or_insert_with(|| {
            ShapePlan::new(&shaper, direction, Some(script), language, &features)
        });
        shaper.shape(buffer, ShapeOptions::new().plan(Some(plan)).features(&features))
    }

    fn parsed(&self) -> FontRef<'_> {
        FontRef::from_index((*self.bytes).as_ref(), self.index)
            .expect("the same bytes parsed before")
    }
}
