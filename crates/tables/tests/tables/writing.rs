use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use jiff::civil::date;
use model::{Amount, Problem};
use tables::{Format, Heading, Value, Writer};

use crate::packages::{SHEET, part};

const LONG_ID: &str = "12345678901234567890";

fn sample(format: Format) -> std::io::Result<Vec<u8>> {
    let headings = [
        Heading::text("Id"),
        Heading::number("金额"),
        Heading::text("Remark"),
        Heading::number("Lines"),
    ];
    let text = |text: &str| Value::from(text);
    let amount = |units| Value::Amount(Amount::from_units(units));
    let rows = [
        vec![text(LONG_ID), amount(-1_250_000_000), text("=1+1"), Value::Count(3)],
        vec![Value::Blank, amount(21_400), text(" @a, \"b\""), Value::Count(i64::MAX)],
    ];
    tables::write(format, &headings, rows)
}

#[test]
fn csv_guards_texts_but_not_amounts() {
    assert_eq!(
        String::from_utf8(sample(Format::Csv).unwrap()).unwrap(),
        "\u{FEFF}Id,金额,Remark,Lines\r\n\
         12345678901234567890,-12.50,'=1+1,3\r\n\
         ,0.000214,\"' @a, \"\"b\"\"\",9223372036854775807\r\n"
    );
}

#[test]
fn xlsx_holds_texts_as_texts_and_amounts_as_numbers() {
    let bytes = sample(Format::Xlsx).unwrap();
    let range = Xlsx::new(Cursor::new(&bytes)).unwrap().worksheet_range("Sheet1").unwrap();
    let text = |text: &str| Data::String(text.into());
    assert_eq!(range[1], [text(LONG_ID), Data::Float(-12.5), text("=1+1"), Data::Float(3.0)]);
    assert_eq!(
        range[2],
        [Data::Empty, Data::Float(0.000_214), text(" @a, \"b\""), text("9223372036854775807")]
    );
    let (sheet, styles) = (part(&bytes, SHEET).unwrap(), part(&bytes, "xl/styles.xml").unwrap());
    assert!(sheet.contains("state=\"frozen\"") && !sheet.contains("<f>"), "{sheet}");
    assert!(styles.contains("<b/>") && styles.contains("#,##0.00######"), "{styles}");
}

fn dates_and_a_quantity(format: Format) -> std::io::Result<Vec<u8>> {
    let headings = ["Day", "Time", "Long ago", "Used"].map(Heading::text);
    let day = date(2026, 11, 1);
    let row = vec![
        Value::Date(day),
        Value::Time(day.at(0, 30, 5, 999_000_000)),
        Value::Date(date(1, 1, 1)),
        Value::Decimal(rust_decimal::Decimal::new(-15, 10)),
    ];
    tables::write(format, &headings, [row])
}

#[test]
fn dates_are_dates_to_a_spreadsheet() {
    let csv = String::from_utf8(dates_and_a_quantity(Format::Csv).unwrap()).unwrap();
    assert_eq!(csv.lines().nth(1), Some("2026-11-01,2026-11-01 00:30:05,0001-01-01,-0.0000000015"));

    let bytes = dates_and_a_quantity(Format::Xlsx).unwrap();
    let range = Xlsx::new(Cursor::new(&bytes)).unwrap().worksheet_range("Sheet1").unwrap();
    let [Data::DateTime(day), Data::DateTime(time), long_ago, used] = &range[1] else {
        panic!("{:?}", &range[1]);
    };
    assert_eq!(day.to_ymd_hms_milli(), (2026, 11, 1, 0, 0, 0, 0));
    assert_eq!(time.to_ymd_hms_milli(), (2026, 11, 1, 0, 30, 5, 0));
    assert_eq!((long_ago, used), (&Data::String("0001-01-01".into()), &Data::Float(-1.5e-9)));
}

#[test]
fn a_full_sheet_continues_on_another_under_the_same_frozen_header() {
    let cases = [(2, vec!["N 1 2"]), (5, vec!["N 1 2", "N 3 4", "N 5"]), (0, vec!["N"])];
    for (rows, expected) in cases {
        let mut writer = Writer::with_sheet_rows(3, &[Heading::number("N")], Vec::new()).unwrap();
        (1..=rows).for_each(|number| writer.row([Value::Count(number)]).unwrap());
        let bytes = writer.finish().unwrap();
        let sheets = Xlsx::new(Cursor::new(&bytes)).unwrap().worksheets();
        let cells = sheets.iter().map(|(_, range)| {
            range.rows().map(|row| row[0].to_string()).collect::<Vec<_>>().join(" ")
        });
        assert_eq!(cells.collect::<Vec<_>>(), expected);
        for number in 1..=sheets.len() {
            let sheet = part(&bytes, &format!("xl/worksheets/sheet{number}.xml")).unwrap();
            assert!(sheet.contains("state=\"frozen\""), "{sheet}");
        }
    }
}

#[test]
fn cells_that_take_their_columns_style_are_still_styled() {
    let sheet = part(&sample(Format::Xlsx).unwrap(), SHEET).unwrap();
    assert!(sheet.contains("<c r=\"A2\" s=") && sheet.contains("<c r=\"B3\" s="), "{sheet}");
}

#[test]
fn an_output_that_fills_up_fails_the_table() {
    for format in [Format::Csv, Format::Xlsx] {
        let mut room = [0; 40];
        let mut writer = Writer::new(format, &[Heading::text("Id")], &mut room[..]).unwrap();
        (0..3).for_each(|_| writer.row([LONG_ID.into()]).unwrap());
        let failure = writer.finish().unwrap_err();
        assert!(failure.to_string().contains("failed to write"), "{format}: {failure}");
    }
}

#[test]
fn a_format_is_named_by_its_extension() {
    for (name, format) in [("csv", Format::Csv), ("xlsx", Format::Xlsx)] {
        assert_eq!((name.parse(), format.to_string()), (Ok(format), name.to_owned()));
    }
    assert_eq!("xls".parse::<Format>(), Err(Problem::NotAChoice));
}
