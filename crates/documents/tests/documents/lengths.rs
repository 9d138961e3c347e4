use documents::Document;

use crate::{
    reader::{Pdf, system_fonts},
    samples::{chinese, english, figure, filled_with, row},
};

#[test]
fn long_text_anywhere_stays_inside_the_margins_and_overlaps_nothing() {
    for text in [
        "W".repeat(200),
        "many short words ".repeat(60),
        "很长的名称，（没有）空格。".repeat(20),
        "a\n".repeat(70),
    ] {
        Pdf::with(&filled_with(&text), system_fonts()).assert_tidy();
    }
}

#[test]
fn a_document_of_empty_texts_is_one_page() {
    assert_eq!(Pdf::latin(&filled_with("")).pages(), [["1/1"]]);
}

#[test]
fn very_large_amounts_shrink_and_stay_on_one_line() {
    let amount = "IDR 123,456,789,012,345.00";
    let mut document = english();
    document.headline.value = amount.to_owned();
    document.sections[0].rows[1] = row("Storage", None, &[amount; 3]);
    document.totals = vec![figure("Subtotal", amount), figure("Total", amount)];
    let pdf = Pdf::latin(&document);
    assert_eq!(pdf.text().matches(amount).count(), 6);
    pdf.assert_tidy();
}

#[test]
fn a_row_or_note_longer_than_a_page_loses_nothing() {
    let words =
        |prefix: &str| (0..1500).map(|number| format!("{prefix}{number}")).collect::<Vec<_>>();
    let mut document = english();
    document.sections[0].rows[0].description = words("row_").join(" ");
    document.notes = vec![figure("Terms", &words("note_").join(" "))];
    document.recipient.name = "Z".repeat(200);
    let pdf = Pdf::latin(&document);
    let text = pdf.text();
    for prefix in ["row_", "note_"] {
        assert_eq!(
            text.split_whitespace().filter(|word| word.starts_with(prefix)).collect::<Vec<_>>(),
            words(prefix)
        );
    }
    assert_eq!(text.matches('Z').count(), 200);
    pdf.assert_tidy();
}

#[test]
fn chinese_lines_neither_begin_with_closing_punctuation_nor_end_with_opening() {
    let notes = (0..7)
        .map(|shift| figure("", &("甲".repeat(shift) + &"乙，丙（丁）。".repeat(20))))
        .collect();
    let pages = Pdf::with(&Document { notes, ..chinese() }, system_fonts()).pages();
    let lines: Vec<_> =
        pages.concat().into_iter().filter(|line| line.contains(['乙', '丙', '丁'])).collect();
    assert!(lines.len() >= 21);
    assert_eq!(lines.concat().matches(['，', '（', '）', '。']).count(), 7 * 20 * 4);
    for line in lines {
        assert!(!line.starts_with(['，', '）', '。']) && !line.ends_with('（'), "{line}");
    }
}
