use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use model::{Amount, Problem};
use tables::{Format, Heading, Value};

use crate::packages::{SHEET, part};

const LONG_ID: &str = "12345678901234567890";

fn sample(format: Format) -> std::io::Result<Vec<u8>> {
    let headings = ["Id", "金额", "Remark", "Lines"]
        .map(|label| Heading { label: label.into(), is_amount: label == "金额" });
    let text = |text: &str| Value::Text(text.into());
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
    assert!(styles.contains("<b/>") && styles.contains("#,##0.00"), "{styles}");
}

#[test]
fn a_format_is_named_by_its_extension() {
    for (name, format) in [("csv", Format::Csv), ("xlsx", Format::Xlsx)] {
        assert_eq!((name.parse(), format.to_string()), (Ok(format), name.to_owned()));
    }
    assert_eq!("xls".parse::<Format>(), Err(Problem::NotAChoice));
}
