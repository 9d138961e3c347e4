//! Guesses a legacy code page. A table is mostly digits, and often has too few other characters
//! for the detector, so the code pages of this product's two languages get the benefit of doubt.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, GB18030, GBK, WINDOWS_1252};

use crate::Column;

const SAMPLE_BYTES: usize = 64 * 1024;
/// With more different bytes above ASCII than this, the detector is trusted.
const SCANT_BYTES: usize = 12;
const WESTERN: &str = "àáâãäåçèéêëíîïñóôõöùúûüßÀÁÄÅÇÉÑÓÖÚÜ€£¥\u{A0}‘’“”–—…°×·";

pub fn guess(bytes: &[u8], columns: &[Column]) -> &'static Encoding {
    let sample = lines_beyond_ascii(bytes);
    let is_scant = (0x80..=0xFF).filter(|byte| sample.contains(byte)).count() <= SCANT_BYTES;
    if let Some(text) = GB18030.decode_without_bom_handling_and_without_replacement(&sample) {
        let mut headings = columns.iter().flat_map(|column| column.headings);
        let has_heading = headings.any(|heading| !heading.is_ascii() && text.contains(heading));
        if has_heading || is_scant && is_everyday_chinese(&text) {
            return GB18030;
        }
    }
    if is_scant && is_western(&sample) {
        return WINDOWS_1252;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    if guess == GBK { GB18030 } else { guess }
}

fn lines_beyond_ascii(bytes: &[u8]) -> Vec<u8> {
    let lines = bytes.split_inclusive(|byte| matches!(byte, b'\r' | b'\n'));
    let mut sample = Vec::new();
    for line in lines.filter(|line| !line.is_ascii()) {
        sample.extend_from_slice(line);
        if sample.len() > SAMPLE_BYTES {
            break;
        }
    }
    sample
}

/// Only punctuation, the 3,755 commonest characters, and the four-byte forms of GB18030.
fn is_everyday_chinese(text: &str) -> bool {
    let is_everyday = |c: char| {
        let mut buffer = [0; 4];
        let bytes = GB18030.encode(c.encode_utf8(&mut buffer)).0;
        matches!(*bytes, [0xA1..=0xA3 | 0xB0..=0xD7, 0xA1..=0xFE] | [0x81 | 0x84 | 0x94, _, _, _])
    };
    // Two accented capitals inside a word, as in `AÇÃO`, also make a character.
    let is_inside_word = |three: &[char]| {
        !three[1].is_ascii() && three[0].is_ascii_uppercase() && three[2].is_ascii_uppercase()
    };
    text.chars().filter(|c| !c.is_ascii()).all(is_everyday)
        // The lone byte of the Western euro sign is one in GB18030 too.
        && text.chars().any(|c| !c.is_ascii() && c != '€')
        && !Vec::from_iter(text.chars()).windows(3).any(is_inside_word)
}

/// Western letters stand among ASCII ones, where other scripts run on for whole words.
fn is_western(sample: &[u8]) -> bool {
    let text = WINDOWS_1252.decode_without_bom_handling(sample).0;
    text.chars().all(|c| c.is_ascii() || WESTERN.contains(c))
        && text
            .split(|c: char| c.is_ascii() || !c.is_alphabetic())
            .all(|run| run.chars().count() < 3)
}
