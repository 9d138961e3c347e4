use model::Problem;
use tables::Flaw;

use crate::{AMOUNT, UIN, file, outcome, pasted, shown};

fn column(cells: &[&str]) -> Vec<String> {
    let rows: String = cells.iter().map(|cell| format!("1\t{cell}\n")).collect();
    let table = pasted(&format!("UIN\tAmount\n{rows}"));
    table.map(|table| shown(table.dollars(&AMOUNT))).unwrap_or_default()
}

#[test]
fn an_amount_reads_the_same_in_every_style() {
    let positive = "1234.5|1,234.50|1.234,50|1234,5|1 234,50|1\u{A0}234,50|1\u{202F}234.50|1'234.50\
        |1’234.50|$1,234.50|US$ 1,234.50|1234.50 USD|usd1234.5|1234.50美元|＄１，２３４．５０|+1234.5\
        |=\"1234.50\"|'1234.50|\u{202A}1234.50\u{202C}| $ 1,234.50 |USD $1234.50";
    for cell in positive.split('|') {
        assert_eq!(column(&[cell]), ["1234.50"], "{cell}");
    }
    for cell in
        "-12.5|(12.50)|($12.50)|$(12.50)|（12.50）|12,50-|−12.50|–12.50|-$12.5|$-12.5".split('|')
    {
        assert_eq!(column(&[cell]), ["-12.50"], "{cell}");
    }
    assert_eq!(column(&["12,34,567.00", "1,234,567", ".5"]), ["1234567.00", "1234567.00", "0.50"]);
    assert_eq!(column(&["0", "(0.00)", " $-   "]), ["0.00"; 3]);
}

#[test]
fn an_exponent_is_read_where_its_digits_reach_the_cents() {
    assert_eq!(
        column(&["1.500000E+04", "-1,234567e4", "5.000000E+02", "2.5E-01", "1,200"]),
        ["15000.00", "-12345.67", "500.00", "0.25", "AmountAmbiguous"]
    );
}

#[test]
fn a_doubtful_amount_is_refused_with_its_cause() {
    let cases = [
        ("1,200|1.200|(1,200)|$1.200", Problem::AmountAmbiguous),
        ("0.125|1234.567|1,234.567|1.2345|1,2000|12.5000|1.234567E+02", Problem::AmountTooPrecise),
        ("1,23,4|1.2.3|12 50|1,234 567.00", Problem::AmountSeparators),
        ("€5|5 EUR|¥5|￥5|5元|HK$5|R$ 5|5 zł|RMB5|5港币|5 USDT", Problem::AmountOtherCurrency),
        ("5k|1.5万|$2m|3万美元", Problem::AmountScaled),
        ("1E+3|1,2E+03|1.50000E+04|1.234568E+05", Problem::AmountExponent),
        ("five|5%|(-5)|(5|--5|5-6|2026-01-02|5 CR|=2+3|TRUE", Problem::AmountNotANumber),
        ("100000000|100001234567", Problem::AmountTooLarge),
        ("#N/A|#DIV/0!|####", Problem::CellIsError),
        ("", Problem::Required),
    ];
    for (cells, problem) in cases {
        for cell in cells.split('|') {
            assert_eq!(column(&[cell]), [format!("{problem:?}")], "{cell}");
        }
    }
}

#[test]
fn the_other_cells_settle_the_decimal_mark() {
    assert_eq!(column(&["1,200", "5.50"]), ["1200.00", "5.50"]);
    assert_eq!(column(&["1.200", "5,5"]), ["1200.00", "5.50"]);
    assert_eq!(column(&["1.200", "1.000.000"]), ["1200.00", "1000000.00"]);
    assert_eq!(column(&["1.200", "5.50"]), ["AmountTooPrecise", "5.50"]);
    assert_eq!(column(&["1,200", "3,400", "5"]), ["AmountAmbiguous", "AmountAmbiguous", "5.00"]);
    assert_eq!(column(&["1,200", "0.125"]), ["AmountAmbiguous", "AmountTooPrecise"]);
}

#[test]
fn mixed_decimal_marks_settle_nothing() {
    assert_eq!(column(&["1.50", "2,50"]), ["AmountMixedMarks"; 2]);
    assert_eq!(
        column(&["1.50", "3.50", "2,50", "1,200"]),
        ["1.50", "3.50", "AmountMixedMarks", "AmountAmbiguous"]
    );
}

#[test]
fn a_flaw_says_where_it_is() {
    let table = file("Title\n\nUIN;Amount\n\n1;1.200\n").unwrap();
    let flaw = Flaw {
        row: Some(5),
        column: Some("amount"),
        text: "1.200".into(),
        problem: Problem::AmountAmbiguous,
    };
    assert_eq!(table.dollars(&AMOUNT), [Err(flaw)]);
}

#[test]
fn a_currency_column_is_checked_in_each_row() {
    assert_eq!(
        outcome(file("UIN,币种,Amount\n1,usd,5\n2,CNY,5\n3,,5\n4,美元,5\n5,XYZ,5")),
        ["1|5.00|", "2|AmountOtherCurrency|", "3|5.00|", "4|5.00|", "5|AmountOtherCurrency|"]
    );
    for heading in ["Currency", "Amount currency", "金额币种", "币种 / Currency"] {
        let table = file(format!("UIN,Amount,{heading}\n1,5,EUR"));
        assert_eq!(outcome(table), ["1|AmountOtherCurrency|"], "{heading}");
    }
}

#[test]
fn a_uin_is_read_only_if_it_has_lost_nothing() {
    let cases = [
        ("800012345678|８０００１２３４５６７８|=\"800012345678\"|'800012345678", "800012345678"),
        (
            "800,012,345,678|800 012 345 678|800012345678.0|800012345678,00|8.00012345678E+11",
            "800012345678",
        ),
        ("8E+11|8.00012E+11|8,00012E+11|8e11|8.00012000000E+11", "UinShortened"),
        ("abc|-5|12.5|0|8000 12345678|99999999999999999999", "NotAUin"),
        ("#REF!", "CellIsError"),
    ];
    for (cells, expected) in cases {
        for cell in cells.split('|') {
            let table = pasted(&format!("UIN\tAmount\n{cell}\t1")).unwrap();
            assert_eq!(shown(table.uins(&UIN)), [expected], "{cell}");
        }
    }
}
