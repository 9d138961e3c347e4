use encoding_rs::{BIG5, GB18030, SHIFT_JIS, WINDOWS_1250, WINDOWS_1251, WINDOWS_1252};
use model::Problem;
use tables::{Encoding, Source};

use crate::{COLUMNS, file, outcome, refusal};

#[test]
fn a_code_page_is_detected_even_from_one_short_remark() {
    let cases = [
        (
            GB18030,
            "充值|补|测试|月结|Q1充值|VIP客户|一月预付款，已到账|续费 ¥5|谢谢😀|深圳鑫淼科技",
        ),
        (WINDOWS_1252, "café|Müller|Größe|crédit accordé|año|AÇÃO|promoção|5 €|it’s"),
        (WINDOWS_1251, "Пополнение счёта|оплата"),
        (WINDOWS_1250, "Doładowanie środków, opłata"),
        (BIG5, "客戶預付款項，已經收到"),
        (SHIFT_JIS, "お客様への追加クレジット"),
    ];
    for (encoding, reasons) in cases {
        for reason in reasons.split('|') {
            let table = file(encoding.encode(&format!("UIN;Amount;Reason\r\n7;5;{reason}\r\n")).0);
            let guessed = table.as_ref().unwrap().guessed_encoding().unwrap();
            assert_eq!(outcome(table), [format!("7|5.00|{reason}")]);
            assert_eq!(guessed.to_string(), encoding.name(), "{reason}");
        }
    }
}

#[test]
fn a_declared_encoding_is_obeyed_unless_the_file_marks_its_own() {
    let encoding = Some("cp1251".parse().unwrap());
    let read = |bytes| tables::read(Source::File { bytes, encoding }, COLUMNS);
    let table = read(b"UIN,Amount,Reason\n7,5,\xE9");
    assert_eq!(table.as_ref().unwrap().guessed_encoding(), None);
    assert_eq!(outcome(table), ["7|5.00|й"]);
    assert_eq!(outcome(read("\u{FEFF}UIN,Amount,Reason\n7,5,é".as_bytes())), ["7|5.00|é"]);
    assert_eq!("klingon".parse::<Encoding>(), Err(Problem::NotAChoice));
}

#[test]
fn broken_utf8_is_not_mistaken_for_a_code_page() {
    let bytes = ["客户UIN,金额,备注\n7,5,充".as_bytes(), b"\xE5\x80"].concat();
    assert_eq!(refusal(file(bytes)), Some((Problem::TableEncoding, "7,5,充\u{FFFD}".into())));
}

#[test]
fn a_stray_zero_byte_is_shown_in_its_line() {
    let table = file("UIN,Amount\n7,5\u{0}0");
    assert_eq!(refusal(table), Some((Problem::TableEncoding, "7,5 0".into())));
}

#[test]
fn texts_that_look_the_same_read_the_same() {
    let table = file("UIN,Amount,Reason\n7,5,\u{200B}Cafe\u{301}\u{A0}bill\u{3000}");
    assert_eq!(outcome(table), ["7|5.00|Café bill"]);
    assert_eq!(outcome(file(b"UIN;Amount\n7;1\xA0200,50")), ["7|1200.50|"]);
}

#[test]
fn other_kinds_of_file_are_named() {
    let kind = |name: &str| Some((Problem::TableFileKind, name.to_owned()));
    assert_eq!(refusal(file(b"%PDF-1.7")), kind("PDF"));
    assert_eq!(refusal(file(b"\n<HTML><table>")), kind("HTML"));
    assert_eq!(refusal(file(b"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")), kind(".xls"));
    assert_eq!(refusal(file([0; 100])), kind(""));
    let stream = "EncryptedPackage".encode_utf16().flat_map(u16::to_le_bytes);
    let protected = Vec::from_iter(b"\xD0\xCF\x11\xE0".iter().copied().chain(stream));
    assert_eq!(outcome(file(protected)), ["TableProtected"]);
}
