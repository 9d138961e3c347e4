use encoding_rs::GB18030;
use model::Amount;
use proptest::{
    collection::vec,
    prelude::*,
    sample::{Index, select},
    test_runner::RngSeed,
};
use tables::{Format, Heading, Value};

use crate::{
    file, outcome,
    packages::{SHEET, one_row, part, with_part},
    pasted,
};

/// A UIN, cents and a reason.
type Entry = (i64, i64, String);

fn entries(reason: &'static str) -> impl Strategy<Value = Vec<Entry>> {
    let cents = prop_oneof![-200_000..200_000_i64, -9_999_999_999..=9_999_999_999_i64];
    vec((10_000..999_999_999_999_i64, cents, reason), 1..8)
}

fn amount(cents: i64) -> Amount {
    Amount::from_units(cents * Amount::CENT.units())
}

fn expected(entries: &[Entry]) -> Vec<String> {
    let line = |(uin, cents, reason): &Entry| format!("{uin}|{}|{}", amount(*cents), reason.trim());
    entries.iter().map(line).collect()
}

prop_compose! {
    /// The rows of a table in one of the ways in which people write it, with the header first.
    fn dressed(entries: Vec<Entry>)(
        headings in select(vec![["UIN", "AMOUNT", "reason"], ["客户UIN", "金额（美元）", "备注"]]),
        (group, mark) in select(vec![("", "."), (",", "."), (".", ","), ("\u{A0}", ","), ("'", ".")]),
        currency in select(vec!["#", "$#", "US$ #", "# USD"]),
        negative in select(vec!["-#", "(#)", "#-", "−#"]),
        is_wide in any::<bool>(),
        order in Just(vec![0, 1, 2, 3]).prop_shuffle(),
    ) -> Vec<Vec<String>> {
        let widen = |c: char| match c {
            '!'..='~' if is_wide => char::from_u32(u32::from(c) + 0xFEE0).unwrap_or(c),
            _ => c,
        };
        let mut rows = vec![[headings[0], headings[1], headings[2], "Name"].map(String::from)];
        for (uin, cents, reason) in &entries {
            let mut number = (cents.abs() / 100).to_string();
            for at in (1..number.len()).rev().skip(2).step_by(3) {
                number.insert_str(at, group);
            }
            let number = currency.replace('#', &format!("{number}{mark}{:02}", cents.abs() % 100));
            let number = if *cents < 0 { negative.replace('#', &number) } else { number };
            let [uin, number] = [uin.to_string(), number].map(|text| text.chars().map(widen).collect());
            rows.push([uin, number, reason.clone(), "Acme, Inc.".into()]);
        }
        rows.iter().map(|row| order.iter().map(|at| row[*at].clone()).collect()).collect()
    }
}

/// With the encoding that a person would have to name.
type Saved = (Vec<u8>, Option<&'static str>);

prop_compose! {
    fn saved(rows: Vec<Vec<String>>)(
        delimiter in select(vec![",", ";", "\t"]),
        end in select(vec!["\n", "\r\n", "\r", "\n\n"]),
        title in select(vec!["", "Credit, May; final\n\n", "五月额度分配\n"]),
        quotes_all in any::<bool>(),
        mark in select(vec!["", "\u{FEFF}"]),
        encoding in select(vec!["utf-8", "utf-16le", "utf-16be", "gb18030"]),
    ) -> Saved {
        let cell = |text: &String| match quotes_all || text.contains(delimiter) || text.contains(['"', '\n']) {
            true => format!("\"{}\"", text.replace('"', "\"\"")),
            false => text.clone(),
        };
        let lines = rows.iter().map(|row| Vec::from_iter(row.iter().map(cell)).join(delimiter));
        let text = format!("{mark}{title}{}", Vec::from_iter(lines).join(end));
        let bytes = match encoding {
            "utf-16le" => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            "utf-16be" => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            "gb18030" => GB18030.encode(&text).0.into_owned(),
            _ => text.into_bytes(),
        };
        let is_told_by_mark = !mark.is_empty() && encoding != "gb18030";
        (bytes, (!is_told_by_mark && encoding != "utf-8").then_some(encoding))
    }
}

fn dressed_files() -> impl Strategy<Value = (Vec<Entry>, Saved)> {
    let entries = entries("([a-z ,;\"\n]|充值|预付款){0,8}");
    entries.prop_flat_map(|entries| (Just(entries.clone()), dressed(entries).prop_flat_map(saved)))
}

/// Whatever is read gives a line for each row, and whatever is refused gives one for the cause.
fn is_answered(table: Result<tables::Table, tables::Flaw>) -> bool {
    let lines = table.as_ref().map_or(1, |table| table.row_numbers().len() + table.flaws().len());
    lines > 0 && outcome(table).len() == lines
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn any_dressing_reads_as_the_clean_table((entries, (bytes, named)) in dressed_files()) {
        let source = tables::Source::File { bytes: &bytes, encoding: named.map(str::parse).transpose()? };
        prop_assert_eq!(outcome(tables::read(source, crate::COLUMNS)), expected(&entries));
    }

    #[test]
    fn what_is_written_is_read_back(
        entries in entries("[-=+@'\"a-c0-9,;\t\n é备_]{0,8}"),
        format in select(vec![Format::Csv, Format::Xlsx]),
    ) {
        let headings = [Heading::text("UIN"), Heading::number("Amount"), Heading::text("Reason")];
        let rows = entries.iter().map(|(uin, cents, reason)| {
            vec![Value::from(uin.to_string()), Value::Amount(amount(*cents)), Value::from(reason.clone())]
        });
        prop_assert_eq!(outcome(file(tables::write(format, &headings, rows)?)), expected(&entries));
    }

    #[test]
    fn any_bytes_get_an_answer(
        start in select(vec![&b""[..], b"PK\x03\x04", b"\xFF\xFE", b"sep=", b"UIN,Amount\n"]),
        rest in vec(any::<u8>(), 0..200),
    ) {
        prop_assert!(is_answered(file([start, &rest].concat())));
    }

    #[test]
    fn any_cells_get_an_answer(
        header in select(vec!["", "UIN,Amount,Reason\n", "金额\t币种\tUIN\n"]),
        cells in "([-0-9.,;'\"()$e=# \t\r\n万１İ]|100000000001){0,60}",
    ) {
        let text = format!("{header}{cells}");
        prop_assert!(is_answered(pasted(&text)));
    }

    #[test]
    fn any_damage_to_a_workbook_gets_an_answer(
        path in select(vec![SHEET, "xl/workbook.xml", "xl/styles.xml", "xl/sharedStrings.xml"]),
        edits in vec((any::<Index>(), select(&b"0199AZe-\"<>/&\xFF"[..])), 1..4),
    ) {
        let mut whole = one_row();
        let mut xml = part(&whole, path)?.into_bytes();
        edits.iter().for_each(|(at, byte)| *at.get_mut(&mut xml) = *byte);
        prop_assert!(is_answered(file(with_part(&whole, path, &xml)?)));
        edits.iter().for_each(|(at, byte)| *at.get_mut(&mut whole) = *byte);
        prop_assert!(is_answered(file(whole)));
    }
}
