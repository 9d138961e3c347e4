use model::Problem;
use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet, XlsxError};

use crate::{file, outcome, refusal};

type Filled = Result<(), XlsxError>;

/// A workbook whose first sheet has the header, and whatever `fill` adds.
pub fn workbook(fill: impl FnOnce(&mut Worksheet) -> Filled) -> Vec<u8> {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["UIN", "Amount", "Reason"]);
    sheet.and_then(fill).and_then(|()| workbook.save_to_buffer()).expect("a valid workbook")
}

fn formatted(uin: (f64, &str), amount: (f64, &str)) -> Vec<String> {
    outcome(file(workbook(|sheet| {
        for (column, (number, format)) in [(0, uin), (1, amount)] {
            sheet.write_with_format(1, column, number, &Format::new().set_num_format(format))?;
        }
        Ok(())
    })))
}

#[test]
fn binary_noise_is_absorbed_but_a_third_decimal_is_not() {
    for (number, expected) in [
        (0.300_000_000_000_000_04, "0.30"),
        (0.099_999_999_976_716_94, "0.10"),
        (99_999_999.99, "99999999.99"),
        (-1200.0, "-1200.00"),
        (1e-300, "0.00"),
        (1.2, "1.20"),
        (1.005, "AmountTooPrecise"),
        (1e300, "AmountTooLarge"),
    ] {
        assert_eq!(formatted((7.0, "0"), (number, "0.00")), [format!("7|{expected}|")]);
    }
}

#[test]
fn a_number_format_can_change_what_a_number_means() {
    for (format, expected) in [
        ("\"$\"#,##0.00;[Red]\\(\"$\"#,##0.00\\)", "5.00"),
        ("_-[$$-409]* #,##0.00_ ", "5.00"),
        ("[$USD] 0.00", "5.00"),
        ("#,##0.00\\ _€", "5.00"),
        ("General", "5.00"),
        ("\"¥\"#,##0.00", "AmountOtherCurrency"),
        ("#,##0.00\\ [$€-407]", "AmountOtherCurrency"),
        ("[$$-1009]0.00", "AmountOtherCurrency"),
        ("0\"万\"", "AmountScaled"),
        ("0%", "AmountNotANumber"),
        ("d-mmm", "CellIsDate"),
    ] {
        assert_eq!(formatted((7.0, "0"), (5.0, format)), [format!("7|{expected}|")], "{format}");
    }
}

#[test]
fn a_numeric_uin_is_read_unless_digits_are_lost() {
    for (uin, expected) in [
        ((800_012_345_678.0, "General"), "800012345678"),
        ((800_012_345_678.0, "0.00E+00"), "800012345678"),
        ((800_012_000_000.0, "0.00E+00"), "UinShortened"),
        ((1_234_567_890_123_456.0, "0"), "UinShortened"),
        ((7.5, "0"), "NotAUin"),
        ((46_000.0, "yyyy-mm-dd"), "CellIsDate"),
    ] {
        assert_eq!(formatted(uin, (5.0, "0")), [format!("{expected}|5.00|")]);
    }
}

#[test]
fn formulas_give_their_results_and_other_types_are_named() {
    let bytes = workbook(|sheet| {
        sheet.write_column(1, 0, [1, 2, 3])?;
        sheet.write(1, 1, Formula::new("=2+3").set_result("5"))?;
        sheet.write_with_format(1, 2, 46_023, &Format::new().set_num_format("d/m/yy"))?;
        sheet.write(2, 1, Formula::new("=1/0").set_result("#DIV/0!"))?;
        sheet.write(3, 1, true)?.write(3, 2, 12.5).map(drop)
    });
    assert_eq!(
        outcome(file(bytes)),
        ["1|5.00|2026-01-01", "2|CellIsError|", "3|AmountNotANumber|12.5"]
    );
}

#[test]
fn hidden_rows_are_named() {
    let bytes = workbook(|sheet| {
        sheet.write_row(1, 0, [1, 5])?.write_row(3, 0, [2, 6])?;
        sheet.set_row_hidden(2)?.set_row_hidden(3).map(drop)
    });
    assert_eq!(outcome(file(bytes)), ["1|5.00|", "2|6.00|", "RowHidden in 4"]);
}

#[test]
fn a_far_away_cell_costs_nothing() {
    let bytes =
        workbook(|sheet| sheet.write_row(1, 0, [1, 5])?.write(1_048_575, 16_383, "x").map(drop));
    assert_eq!(outcome(file(bytes)), ["1|5.00|"]);
}

#[test]
fn the_one_visible_sheet_with_the_table_is_read() -> Filled {
    let mut workbook = Workbook::new();
    workbook.add_worksheet().write_column(0, 0, 0..25_000)?;
    workbook.add_worksheet().write_row(0, 0, ["UIN", "Amount"])?;
    let old = workbook.add_worksheet().set_hidden(true);
    old.write_row(0, 0, ["UIN", "Amount"])?.write_row(1, 0, [1, 9])?;
    let may = workbook.add_worksheet().set_name("May & June")?.write(0, 0, "Title")?;
    may.write_row(2, 3, ["金额", "客户UIN"])?.write_row(3, 3, [5, 7])?;
    assert_eq!(outcome(file(workbook.save_to_buffer()?)), ["7|5.00|"]);

    let july = workbook.add_worksheet().set_name("July")?;
    july.write_row(0, 0, ["UIN", "Amount"])?.write_row(1, 0, [1, 9])?;
    assert_eq!(
        refusal(file(workbook.save_to_buffer()?)),
        Some((Problem::TableSeveralSheets, "May & June, July".into()))
    );
    Ok(())
}

#[test]
fn a_word_merged_over_rows_holds_for_each_and_an_amount_for_the_first() {
    let merged = |column, text: &'static str| {
        outcome(file(workbook(|sheet| {
            sheet.write(0, 3, "Type")?.write_column(1, 0, [1, 2, 3])?;
            match column {
                1 => sheet.write(3, 1, 7)?,
                _ => sheet.write_column(1, 1, [-5, 6, 7])?,
            };
            sheet.merge_range(1, column, 2, column, text, &Format::new()).map(drop)
        })))
    };
    assert_eq!(merged(2, "Q4"), ["1|-5.00|Q4", "2|6.00|Q4", "3|7.00|"]);
    assert_eq!(merged(3, "回收"), ["1|-5.00|", "2|AmountMarkedAsReclaim|", "3|7.00|"]);
    assert_eq!(merged(1, "500"), ["1|500.00|", "2|Required|", "3|7.00|"]);
}
