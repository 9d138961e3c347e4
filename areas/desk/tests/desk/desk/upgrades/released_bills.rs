//! The vendor's bills behind `fixtures/release-1`.

use sandbox::BillLine;

use crate::harness::{coded, line};

/// For each of its three customers. The release counted the first one's list prices wrongly.
pub fn august(compute: &str) -> [Vec<BillLine>; 3] {
    let compute = |list_price, amount| coded("p_cvm", compute, list_price, amount);
    [
        vec![
            compute("100", "100"),
            compute("-", "50"),
            compute("600", "600").with("TransactionType", "Hourly RI fee"),
            compute("100", "0"),
        ],
        vec![compute("1250", "1000"), coded("p_cos", "对象存储", "0.335", "0.335")],
        vec![coded("p_cdb", "Database", "300", "300"), coded("p_cynos", "Database", "200", "200")],
    ]
}

pub fn late_in_august() -> BillLine {
    coded("p_cos", "对象存储", "7", "7")
}

pub fn october(compute: &str) -> [Vec<BillLine>; 3] {
    let compute = |list_price, amount| coded("p_cvm", compute, list_price, amount);
    [
        vec![compute("400", "320.125"), line("Support plan", "15")],
        vec![compute("1250", "1000"), coded("p_cos", "对象存储", "40", "40")],
        vec![coded("p_cdb", "Database", "310", "310"), coded("p_cynos", "Database", "90", "90")],
    ]
}
