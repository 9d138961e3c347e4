use encoding_rs::{BIG5, GB18030, SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use model::Problem;
use tables::{Encoding, Source};

use crate::{COLUMNS, file, outcome, refusal};

fn named(bytes: &[u8], encoding: &str) -> Vec<String> {
    outcome(tables::read(Source::File { bytes, encoding: encoding.parse().ok() }, COLUMNS))
}

#[test]
fn a_code_page_is_refused_until_it_is_named() {
    for (encoding, reason) in [
        (GB18030, "一月预付款"),
        (WINDOWS_1252, "crédit accordé"),
        (WINDOWS_1251, "оплата"),
        (BIG5, "客戶預付款項"),
        (SHIFT_JIS, "追加クレジット"),
    ] {
        let text = format!("UIN;Amount;Reason\r\n7;5;{reason}\r\n");
        let bytes = encoding.encode(&text).0;
        assert_eq!(outcome(file(&bytes)), ["TableEncoding"], "{reason}");
        assert_eq!(named(&bytes, encoding.name()), [format!("7|5.00|{reason}")]);
    }
}

#[test]
fn a_reclaim_saved_as_big5_is_never_read_as_an_addition() {
    let bytes = BIG5.encode("UIN,Amount,Reason,Type\n7,500,Q4,回收\n").0;
    assert_eq!(outcome(file(&bytes)), ["TableEncoding"]);
    assert_eq!(named(&bytes, "big5"), ["7|AmountMarkedAsReclaim|Q4"]);
}

#[test]
fn utf16_needs_its_mark_or_its_name() {
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(outcome(file(wide("\u{FEFF}UIN,Amount\n7,5"))), ["7|5.00|"]);
    assert_eq!(outcome(file(wide("UIN,Amount\n7,5"))), ["TableEncoding"]);
    assert_eq!(named(&wide("UIN,Amount\n7,5"), "utf-16le"), ["7|5.00|"]);
}

#[test]
fn a_declared_encoding_is_obeyed_unless_the_file_marks_its_own() {
    let encoding = Some("cp1251".parse().unwrap());
    let read = |bytes| tables::read(Source::File { bytes, encoding }, COLUMNS);
    let table = read(b"UIN,Amount,Reason\n7,5,\xE9");
    assert_eq!(outcome(table), ["7|5.00|й"]);
    assert_eq!(outcome(read("\u{FEFF}UIN,Amount,Reason\n7,5,é".as_bytes())), ["7|5.00|é"]);
    assert_eq!("klingon".parse::<Encoding>(), Err(Problem::NotAChoice));
}

#[test]
fn broken_utf8_is_shown_in_its_line() {
    let bytes = ["客户UIN,金额,备注\n7,5,充".as_bytes(), b"\xE5\x80"].concat();
    assert_eq!(refusal(file(bytes)), Some((Problem::TableEncoding, "7,5,充\u{FFFD}".into())));
}

#[test]
fn a_stray_zero_byte_is_shown_in_its_line() {
    let table = file("UIN,Amount\n7,5\u{0}0");
    assert_eq!(refusal(table), Some((Problem::TableEncoding, "7,5 0".into())));
    assert_eq!(outcome(file([0; 100])), ["TableEncoding"]);
}

#[test]
fn texts_that_look_the_same_read_the_same() {
    let table = file("UIN,Amount,Reason\n7,5,\u{200B}Cafe\u{301}\u{A0}bill\u{3000}");
    assert_eq!(outcome(table), ["7|5.00|Café bill"]);
    assert_eq!(named(b"UIN;Amount\n7;1\xA0200,50", "windows-1252"), ["7|1200.50|"]);
}

#[test]
fn other_kinds_of_file_are_named() {
    let kind = |name: &str| Some((Problem::TableFileKind, name.to_owned()));
    assert_eq!(refusal(file(b"%PDF-1.7")), kind("PDF"));
    assert_eq!(refusal(file(b"\n<HTML><table>")), kind("HTML"));
    assert_eq!(refusal(file(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")), kind(".xls"));
    let stream = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes);
    let protected = Vec::from_iter(b"\xD0\xCF\x11\xE0".iter().copied().chain(stream));
    assert_eq!(outcome(file(protected)), ["TableProtected"]);
}
