use std::{process::Command, sync::LazyLock};

use documents::{Document, Fonts, render};
use tempfile::NamedTempFile;

pub fn system_fonts() -> &'static Fonts {
    static FONTS: LazyLock<Fonts> = LazyLock::new(|| Fonts::find(None).unwrap());
    assert!(FONTS.draw("账"), "these tests need a Chinese font: install fonts-wqy-microhei");
    &FONTS
}

pub struct Pdf(NamedTempFile);

#[derive(Debug)]
pub struct Word {
    pub text: String,
    pub left: f32,
    pub top: f32,
    pub right: f32,
    pub bottom: f32,
}

impl Pdf {
    pub fn latin(document: &Document) -> Self {
        Self::with(document, &Fonts::built_in())
    }

    pub fn with(document: &Document, fonts: &Fonts) -> Self {
        let file = NamedTempFile::new().unwrap();
        std::fs::write(&file, render(document, fonts).unwrap()).unwrap();
        Self(file)
    }

    pub fn run(&self, tool: &str, options: &[&str]) -> String {
        let mut command = Command::new(tool);
        command.args(options).arg(self.0.path()).args((tool == "pdftotext").then_some("-"));
        let output = command
            .output()
            .unwrap_or_else(|error| panic!("{tool}: {error}: install poppler-utils"));
        let complaints = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.success() && complaints.is_empty(), "{tool}: {complaints}");
        String::from_utf8(output.stdout).unwrap()
    }

    /// Each page's lines as they look, with single spaces.
    pub fn pages(&self) -> Vec<Vec<String>> {
        let tidy = |line: &str| line.split_whitespace().collect::<Vec<_>>().join(" ");
        let lines = |page: &str| page.lines().map(tidy).filter(|line| !line.is_empty()).collect();
        self.run("pdftotext", &["-layout"]).split_terminator('\u{c}').map(lines).collect()
    }

    pub fn text(&self) -> String {
        self.pages().concat().join("\n")
    }

    pub fn words(&self) -> Vec<Vec<Word>> {
        let word = |line: &str| {
            let (tag, rest) = line.trim().strip_prefix("<word ")?.split_once('>')?;
            let edges: Vec<f32> = tag.split('"').filter_map(|part| part.parse().ok()).collect();
            let text = rest.trim_end_matches("</word>").to_owned();
            Some(Word { text, left: edges[0], top: edges[1], right: edges[2], bottom: edges[3] })
        };
        let boxes = self.run("pdftotext", &["-bbox"]);
        boxes.split("<page ").skip(1).map(|page| page.lines().filter_map(word).collect()).collect()
    }

    pub fn assert_tidy(&self) {
        for words in self.words() {
            assert!(!words.is_empty());
            for (index, word) in words.iter().enumerate() {
                let is_inside = word.left > 51.0
                    && word.right < 544.3
                    && word.top > 50.0
                    && word.bottom < 806.0;
                assert!(is_inside, "{word:?} is in the margin");
                for other in &words[..index] {
                    let across = word.right.min(other.right) - word.left.max(other.left);
                    let down = word.bottom.min(other.bottom) - word.top.max(other.top);
                    assert!(across < 0.5 || down < 0.5, "{word:?} overlaps {other:?}");
                }
            }
        }
    }
}

pub fn assert_in_order(text: &str, parts: &[&str]) {
    let mut rest = text;
    for part in parts {
        rest = rest
            .split_once(part)
            .unwrap_or_else(|| panic!("{part:?} is missing or out of order in:\n{text}"))
            .1;
    }
}
