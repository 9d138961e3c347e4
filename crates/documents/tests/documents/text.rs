use documents::{Document, Fonts, render};

use crate::{
    reader::{Pdf, assert_in_order, system_fonts},
    samples::{chinese, english},
};

#[test]
fn english_reads_in_order_without_any_installed_font() {
    let pdf = Pdf::latin(&english());
    let parts = [
        "Larkspur Cloud Pte. Ltd.",
        "Invoice",
        "ST-000123",
        "Bill to",
        "Công ty Sao Việt",
        "Finance office",
        "Exchange rate $1 = €0.9120",
        "Total due by 6 Jan 2027\n$1,234.56",
        "Description List price Discount Amount\nCloud usage",
        "Virtual machines",
        "$1,020.00 −$102.00 $918.00",
        "1 × $49.50",
        "Grand total $1,234.56\nHow to pay",
        "Page 1 of 1",
    ];
    assert_in_order(&pdf.run("pdftotext", &["-raw"]), &parts);
    pdf.assert_tidy();
}

#[test]
fn chinese_reads_in_order() {
    let pdf = Pdf::with(&chinese(), system_fonts());
    let parts = [
        "飞燕草云计算有限公司",
        "发票",
        "青竹网络科技（示例）有限公司",
        "应付金额（2027年1月6日前）",
        "云资源用量",
        "云服务器",
        "新加坡，按量计费",
        "合计",
        "请转账至示例银行，并在附言中注明“发票编号”。",
        "第1页，共1页",
    ];
    assert_in_order(&pdf.run("pdftotext", &["-raw"]).replace(' ', ""), &parts);
    pdf.assert_tidy();
}

#[test]
fn digits_are_all_as_wide_so_that_amounts_line_up() {
    let mut document = english();
    document.sections[0].rows[0].figures[2] = "111111".to_owned();
    document.sections[0].rows[1].figures[2] = "704807".to_owned();
    let words = Pdf::latin(&document).words().remove(0);
    let left = |text| words.iter().find(|word| word.text == text).unwrap().left;
    assert!((left("111111") - left("704807")).abs() < 0.01);
}

#[test]
fn invisible_characters_are_neither_printed_nor_refused() {
    let mut document = english();
    document.recipient.name =
        "\u{feff}Ma\u{200b}ri\u{200d}go\u{fe0f}l\u{e0100}d\u{7}\tCa\u{202e}fe\u{301}\u{ad}"
            .to_owned();
    document.recipient.lines = vec!["\u{200b}".to_owned(), "\u{200d}Quay\r\n\r\nEast".to_owned()];
    assert_in_order(&Pdf::latin(&document).text(), &["Marigold Café", "Quay", "East"]);
}

#[test]
fn title_language_and_date_are_in_the_metadata() {
    let pdf = Pdf::with(&chinese(), system_fonts());
    let info = pdf.run("pdfinfo", &["-isodates"]);
    assert_in_order(&info, &["Title:", "发票 ST-000123", "2026-12-07T08:30:00", "(A4)"]);
    assert_in_order(&pdf.run("pdfinfo", &["-meta"]), &["<dc:language>", "zh-CN"]);
}

#[test]
fn the_same_document_gives_the_same_bytes() {
    let found_again = Fonts::find(None).unwrap();
    let bytes = render(&chinese(), system_fonts()).unwrap();
    assert!(bytes == render(&chinese(), &found_again).unwrap());
    assert!(
        bytes
            != render(&Document { number: "ST-000124".to_owned(), ..chinese() }, &found_again)
                .unwrap()
    );
    assert!(
        render(&english(), &Fonts::built_in()).unwrap()
            == render(&english(), &found_again).unwrap()
    );
}
