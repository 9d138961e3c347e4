#![allow(clippy::unwrap_used)]

use model::{Month, Problem, vendor_time};

#[test]
fn months_run_in_the_vendors_zone() {
    let settled = vendor_time::parse("2026-11-01 00:30:00").unwrap();
    assert_eq!(settled.to_string(), "2026-10-31T16:30:00Z");
    assert_eq!(Month::containing(settled).to_string(), "2026-11");
}

#[test]
fn a_month_stays_open_through_the_fifth_of_the_next() {
    let open_at = |time| -> Vec<String> {
        Month::still_open(vendor_time::parse(time).unwrap()).iter().map(Month::to_string).collect()
    };
    assert_eq!(open_at("2027-01-05 23:59:59"), ["2027-01", "2026-12"]);
    assert_eq!(open_at("2027-01-06 00:00:00"), ["2027-01"]);
}

#[test]
fn only_year_dash_month_is_a_month() {
    for text in ["2026-13", "2026-00", "2026-1", "2026-+1", "26-01", "2026-01-01", "", "十一月"]
    {
        assert_eq!(text.parse::<Month>(), Err(Problem::NotAMonth), "{text}");
    }
}

#[test]
fn a_time_before_the_year_one_is_not_read() {
    assert_eq!(model::vendor_time::parse("-009999-01-02T01:59:59Z"), None);
    assert!(model::vendor_time::parse("0001-01-01 00:00:00").is_some());
}
