//! Ids, money in any currency, percentages, rates, days and months.

use rust_xlsxwriter::{Format, Workbook};
use tables::{Cells, Column, Content, Source, Table};

use crate::shown;

const NAME: Column = Column { name: "name", headings: &["Name"], is_required: true };
const VALUE: Column = Column { name: "value", headings: &["Value"], is_required: true };
const OTHER: Column = Column { name: "other", headings: &["Other"], is_required: false };

fn table(bytes: impl AsRef<[u8]>) -> Table {
    let source = Source::File { bytes: bytes.as_ref(), encoding: None };
    tables::read_as(Content::Records, source, &[NAME, VALUE, OTHER]).unwrap()
}

/// The values are parted by `|`. A tab after one begins its row's other cell.
fn column(values: &str) -> Table {
    table(format!("Name\tValue\tOther\nx\t{}", values.replace('|', "\nx\t")))
}

fn formatted(cells: &[(f64, &str)]) -> Table {
    let mut workbook = Workbook::new();
    let sheet = workbook.add_worksheet().write_row(0, 0, ["Value", "Name"]).unwrap();
    for (row, (number, format)) in (1..).zip(cells) {
        sheet.write_with_format(row, 0, *number, &Format::new().set_num_format(*format)).unwrap();
    }
    table(workbook.save_to_buffer().unwrap())
}

fn joined<T: ToString>(cells: Cells<T>) -> String {
    shown(cells.into_iter().map(|cell| cell.map(Option::unwrap)).collect()).join("|")
}

fn cash(table: &Table, currency: &str) -> String {
    let each = table.sums(&VALUE, &[OTHER]).into_iter().map(|sum| {
        let cash = sum
            .map_err(|flaw| flaw.problem)
            .and_then(|sum| sum.unwrap().cash(currency.parse().unwrap()));
        cash.map_or_else(|problem| format!("{problem:?}"), |cash| cash.exact().to_string())
    });
    Vec::from_iter(each).join("|")
}

#[test]
fn an_id_stays_as_it_was_typed_unless_a_spreadsheet_has_spoiled_it() {
    let ids =
        column("012345678901|sub-abc|12E34|'007|=\"007\"|1.2.3|#12|2.00031E+11|#N/A").ids(&VALUE);
    assert_eq!(joined(ids), "012345678901|sub-abc|12E34|007|007|1.2.3|#12|IdSpoiled|CellIsError");
    let cells = [
        (200031009689.0, "General"),
        (42.0, "00000"),
        (9.1e17, "0"),
        (2026.1, "0.00"),
        (46000.0, "d-mmm"),
    ];
    assert_eq!(
        joined(formatted(&cells).ids(&VALUE)),
        "200031009689|00042|IdSpoiled|IdSpoiled|IdSpoiled"
    );
}

#[test]
fn money_is_read_in_the_currency_of_its_row() {
    for (values, currency, expected) in [
        (
            "S$1,200.50|(5)|SGD 7|$0|€5|5k",
            "SGD",
            "1200.50|-5.00|7.00|0.00|CurrencyDiffers|AmountScaled",
        ),
        ("1.200,50 €|1.200", "EUR", "1200.50|1200.00"),
        ("12,000|12.000", "USD", "12000.00|AmountAmbiguous"),
        ("12.000\t0,74", "USD", "12000.00"),
        ("1.250|1,250", "KWD", "1.250|AmountAmbiguous"),
        ("250.000.000.000 ₫", "VND", "250000000000"),
    ] {
        assert_eq!(cash(&column(values), currency), expected);
    }
    assert_eq!(
        cash(&formatted(&[(5.1, "[$€-407]0.00"), (0.5, "0%")]), "EUR"),
        "5.10|AmountNotANumber"
    );
    let headed = table("Ageing (SGD)\nName,Value (SGD)\nx,5");
    assert_eq!([cash(&headed, "SGD"), cash(&headed, "USD")], ["5.00", "CurrencyDiffers"]);
}

#[test]
fn a_percentage_is_what_its_cell_shows() {
    assert_eq!(
        joined(column("7,5|−10 %|2,125|(3%)|$5").percents(&VALUE)),
        "7.5|-10|2.125|-3|NotANumber"
    );
    let cells = [(0.075, "0.0%"), (-0.1, "0%"), (7.5, "0.0\"%\""), (0.5, "General")];
    assert_eq!(joined(formatted(&cells).percents(&VALUE)), "7.5|-10|7.5|PercentAmbiguous");
    assert_eq!(joined(column("0.5|8").percents(&VALUE)), "0.5|8");
}

#[test]
fn a_rate_with_three_decimals_is_settled_by_the_other_numbers() {
    for (values, expected) in
        [("7.125\t5.00", "7.125"), ("25.400\t5,00", "25400"), ("7.125\t5", "AmountAmbiguous")]
    {
        assert_eq!(joined(column(values).rates(&VALUE, &[OTHER])), expected);
    }
}

#[test]
fn a_day_is_read_only_if_its_order_is_certain() {
    let days = |values| joined(column(values).days(&VALUE, &[VALUE, OTHER]));
    for same in [
        "2026-02-03",
        "2026/2/3 0:00",
        "2026年2月3日",
        "20260203",
        "3-Feb-26",
        "Tuesday, February 3rd, 2026",
        "2026-02-03T09:00:00Z",
    ] {
        assert_eq!(days(same), "2026-02-03", "{same}");
    }
    for (values, expected) in [
        ("03/02/2026|13.02.2026", "2026-02-03|2026-02-13"),
        ("2/3/26\t3/15/26", "2026-02-03"),
        ("03/02/2026|04/04/2026", "DateAmbiguous|2026-04-04"),
        ("26/01/15", "DateAmbiguous"),
        ("13/02/2026|02/13/2026|2026-02-13", "DateMixedOrders|DateMixedOrders|2026-02-13"),
        ("2026-02-30|46056|soon", "NotADate|NotADate|NotADate"),
    ] {
        assert_eq!(days(values), expected);
    }
    assert_eq!(joined(formatted(&[(46056.0, "m/d/yy")]).days(&VALUE, &[VALUE])), "2026-02-03");
}

#[test]
fn a_month_may_have_been_turned_into_a_date() {
    for same in [
        "2026-10",
        "2026年10月",
        "202610",
        "10/2026",
        "Oct-26",
        "October 2026",
        "10/1/2026",
        "01/10/2026",
        "2026-10-31",
    ] {
        assert_eq!(joined(column(same).months(&VALUE)), "2026-10", "{same}");
    }
    assert_eq!(
        joined(column("2026-10-15|2026-13|26-Oct").months(&VALUE)),
        "NotAMonth|NotAMonth|NotAMonth"
    );
    assert_eq!(
        joined(formatted(&[(46296.0, "mmm-yy"), (2026.1, "0.00")]).months(&VALUE)),
        "2026-10|NotAMonth"
    );
}

#[test]
fn no_record_is_lost_or_shifted_unnoticed() {
    assert_eq!(table("Name,Value\nAcme,a\nTotal,b").row_numbers(), [2, 3]);
    let flawed = |text| Vec::from_iter(table(text).flaws().into_iter().filter_map(|flaw| flaw.row));
    assert_eq!(flawed("Acme,5\nName,Value,Other\nBeta, Inc.,5,\nGamma,5,"), [1, 3]);
    assert_eq!(flawed("Name,Value\nAcme,5,\nBeta,5,"), [0; 0]);
    assert_eq!(cash(&table("Name,Value,Other\nx,1,200.00\nx,500,1"), "USD"), "AmountSplit|500.00");
}
