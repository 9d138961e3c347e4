use model::Problem::{self, *};

use crate::{AMOUNT, pasted};

fn counts(cells: &[&str]) -> Vec<Result<i64, Problem>> {
    let rows = cells.iter().map(|cell| format!("200031001234\t{cell}\n"));
    let table = pasted(&format!("UIN\tAmount\n{}", String::from_iter(rows))).unwrap();
    table.counts(&AMOUNT).into_iter().map(|read| read.map_err(|flaw| flaw.problem)).collect()
}

#[test]
fn a_count_is_whole_and_has_no_unit() {
    for (cell, read) in [
        ("0", Ok(0)),
        ("１２", Ok(12)),
        ("20.00", Ok(20)),
        ("1,500", Ok(1500)),
        ("1 500", Ok(1500)),
        ("1.500.000", Ok(1_500_000)),
        ("5,000,000,000", Ok(5_000_000_000)),
        ("20.000", Err(CountAmbiguous)),
        ("2.5", Err(NotAWholeNumber)),
        ("2,5", Err(NotAWholeNumber)),
        ("-1", Err(NotAWholeNumber)),
        ("5k", Err(NotAWholeNumber)),
        ("$5", Err(NotAWholeNumber)),
        ("99999999999999999999", Err(NotAWholeNumber)),
        ("1.23E+03", Err(AmountExponent)),
        ("1.230E+03", Ok(1230)),
        ("#N/A", Err(CellIsError)),
    ] {
        assert_eq!(counts(&[cell]), [read], "{cell}");
    }
}

#[test]
fn a_column_settles_what_a_point_means() {
    assert_eq!(counts(&["1.500", "20,00"]), [Ok(1500), Ok(20)]);
}
