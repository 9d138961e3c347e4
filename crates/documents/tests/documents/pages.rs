use documents::{Aside, Document, Error, Figure, Fonts, render};

use crate::{
    reader::{Pdf, assert_in_order},
    samples::{english, with_rows},
};

#[test]
fn two_thousand_rows_appear_once_each_under_repeated_headings() {
    let pages =
        Pdf::latin(&Document { stamp: Some("Draft".to_owned()), ..with_rows(2000, 150) }).pages();
    let rows: Vec<_> = pages.concat().into_iter().filter(|line| line.starts_with("Item")).collect();
    let expected: Vec<_> =
        (0..2000).map(|number| format!("Item {number:04} $10.00 ${number}.00")).collect();
    assert_eq!(rows, expected);

    for (index, page) in pages.iter().enumerate() {
        assert_eq!(page[0], "Draft");
        assert_eq!(
            page.last().unwrap(),
            &format!("Registered in Singapore Page {} of {}", index + 1, pages.len())
        );
        if index > 0 {
            assert_eq!(page[1], "Larkspur Cloud Pte. Ltd. Invoice ST-000123");
            let has_rows = page.iter().any(|line| line.starts_with("Item"));
            assert_eq!(page[2] == "Description List price Discount Amount", has_rows);
        }
    }
}

#[test]
fn wherever_a_page_ends_headings_and_totals_keep_their_rows() {
    for count in 6..=40 {
        let pages = Pdf::latin(&with_rows(count, 2 + count % 4)).pages();
        for page in &pages {
            for pair in page.windows(2).filter(|pair| pair[0].starts_with("Project")) {
                assert!(pair[1].starts_with("Item"), "{count} rows: {pair:?}");
            }
        }
        let with_totals =
            pages.iter().find(|page| page.iter().any(|line| line.starts_with("Subtotal"))).unwrap();
        assert_in_order(
            &with_totals.join("\n"),
            &["Item", "Item", "Subtotal", "GST 9%", "Grand total"],
        );
    }
}

#[test]
fn without_rows_there_is_no_table() {
    let pdf = Pdf::latin(&with_rows(0, 1));
    assert_in_order(&pdf.text(), &["$1,234.56\nSubtotal", "Grand total", "Page 1 of 1"]);
    pdf.assert_tidy();
}

#[test]
fn a_figure_without_a_column_is_refused_and_not_dropped() {
    let mut document = english();
    document.headings.pop();
    assert!(matches!(render(&document, &Fonts::built_in()), Err(Error::Failed(_))));
}

#[test]
fn a_section_is_named_on_each_page_and_no_sum_is_left_alone() {
    let figure = |label: &str| Figure { label: label.to_owned(), value: "$1.00".to_owned() };
    for count in 20..=50 {
        let mut document = with_rows(count, 11);
        for section in &mut document.sections {
            (section.continued, section.total) =
                (Some("Continued".to_owned()), Some(figure("Sum")));
        }
        document.aside = Some(Aside { heading: "In SGD".to_owned(), figures: vec![figure("Net")] });
        let pages = Pdf::latin(&document).pages();
        assert_eq!(
            pages.concat().iter().filter(|line| *line == "Sum $1.00").count(),
            count.div_ceil(11)
        );
        for page in &pages {
            let place = |start: &str| page.iter().position(|line| line.starts_with(start));
            let is_headed =
                |row: usize| page[row - 1].starts_with("Project") || page[row - 1] == "Continued";
            assert!(place("Item").is_none_or(is_headed), "{count} rows: {page:?}");
            assert!(
                place("Sum").is_none_or(|sum| page[sum - 1].starts_with("Item")),
                "{count} rows: {page:?}"
            );
            let has = |text: &str| page.iter().any(|line| line.contains(text));
            assert_eq!(has("In SGD"), has("Grand total"), "{count} rows: {page:?}");
        }
    }
}
