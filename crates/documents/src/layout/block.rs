use krilla::image::Image;

use crate::{
    text::Line,
    theme::{Colour, WIDTH},
};

const RULE_THICKNESS: f32 = 0.6;

/// A band across the page. `x` counts from the left margin and `y` from the band's top.
#[derive(Clone, Default)]
pub struct Block {
    pub marks: Vec<Mark>,
    pub height: f32,
}

#[derive(Clone)]
pub struct Mark {
    pub x: f32,
    pub y: f32,
    pub width: f32,
    pub height: f32,
    pub ink: Ink,
}

#[derive(Clone)]
pub enum Ink {
    Text(Line),
    Fill(Colour),
    Image(Image),
}

/// The edge, or the middle, that lines have in common.
#[derive(Clone, Copy)]
pub enum Align {
    Left(f32),
    Centre(f32),
    Right(f32),
}

impl Block {
    pub fn add(&mut self, mark: Mark) {
        self.height = self.height.max(mark.y + mark.height);
        self.marks.push(mark);
    }

    /// Returns where the lines end.
    pub fn write(&mut self, lines: Vec<Line>, align: Align, mut y: f32) -> f32 {
        for line in lines {
            let (width, height) = (line.width, line.style.line_height());
            let x = match align {
                Align::Left(edge) => edge,
                Align::Centre(middle) => middle - width / 2.0,
                Align::Right(edge) => edge - width,
            };
            self.add(Mark { x, y, width, height, ink: Ink::Text(line) });
            y += height;
        }
        y
    }

    /// Draws a line under everything so far, from `x` to the right margin.
    pub fn rule_off(&mut self, x: f32, gap: f32, colour: Colour) {
        self.add(Mark {
            x,
            y: self.height + gap,
            width: WIDTH - x,
            height: RULE_THICKNESS,
            ink: Ink::Fill(colour),
        });
    }

    /// Paints behind everything so far, from the left margin.
    pub fn back(&mut self, width: f32, colour: Colour) {
        self.marks
            .insert(0, Mark { x: 0.0, y: 0.0, width, height: self.height, ink: Ink::Fill(colour) });
    }

    pub fn append(&mut self, gap: f32, below: Self) {
        let top = self.height + gap;
        self.marks.extend(below.marks.into_iter().map(|mark| Mark { y: mark.y + top, ..mark }));
        self.height = top + below.height;
    }

    /// Keeps the whole lines that fit in `room`, and returns the rest.
    pub fn split_off(&mut self, room: f32) -> Self {
        let mut below = Vec::new();
        for mut mark in std::mem::take(&mut self.marks) {
            let overhang = mark.y + mark.height - room;
            if overhang <= 0.0 {
                self.marks.push(mark);
            } else if matches!(mark.ink, Ink::Fill(_)) && mark.y < room {
                below.push(Mark { y: room, height: overhang, ..mark.clone() });
                mark.height -= overhang;
                self.marks.push(mark);
            } else {
                below.push(mark);
            }
        }
        self.height = room;
        let top = below.iter().map(|mark| mark.y).fold(room, f32::min);
        let mut rest = Self::default();
        below.into_iter().for_each(|mark| rest.add(Mark { y: mark.y - top, ..mark }));
        rest
    }

    pub fn has_text(&self) -> bool {
        self.marks.iter().any(|mark| matches!(mark.ink, Ink::Text(_)))
    }
}
