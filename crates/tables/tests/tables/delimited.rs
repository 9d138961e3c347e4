use model::Problem;
use tables::{MAX_BYTES, MAX_ROWS};

use crate::{file, outcome, pasted};

#[test]
fn rows_are_numbered_as_a_spreadsheet_shows_them() {
    for end in ["\n", "\r\n", "\r"] {
        let text = "sep=;\nTitle\n\nUIN;Amount;Reason\n1;5;\"a;\n\"\"b\"\"\"\n;;\n\n2;6,5\n\u{1A}";
        let table = file(text.replace('\n', end));
        assert_eq!(table.as_ref().unwrap().row_numbers(), [4, 7]);
        assert_eq!(outcome(table), ["1|5.00|a;\n\"b\"", "2|6.50|"]);
    }
}

#[test]
fn an_amount_split_by_its_own_comma_is_never_read() {
    for row in ["1,1,200.00", "1,1,200.00,", "1,$1,200", "1,12,50", "1,(1,200,000.00)", "1,1,200,x"]
    {
        for header in ["UIN,Amount", "UIN,Amount,", "UIN,Amount,Reason", "UIN,Amount,Name,Reason"] {
            let outcome = outcome(file(format!("{header}\n{row}\n2,5")));
            assert!(outcome[0].starts_with("1|AmountSplit|"), "{header} {row}: {outcome:?}");
        }
    }
    let beside_a_year = file("UIN,Amount,Reason\n1,1,200.00\n2,5,2026");
    assert_eq!(outcome(beside_a_year), ["1|AmountSplit|200.00", "2|5.00|2026"]);
}

#[test]
fn a_number_beside_an_amount_is_not_always_a_part_of_it() {
    let beside = |rows| outcome(file(format!("UIN,Amount,Balance\n{rows}")));
    assert_eq!(beside("1,5,200.00\n2,6,1234.00"), ["1|5.00|", "2|6.00|"]);
    assert_eq!(beside("1,5.00,200\n2,\"6\",200\n3,7,2026"), ["1|5.00|", "2|6.00|", "3|7.00|"]);
    assert_eq!(beside("1,5,12\n2,6,12\n3,7,1"), ["1|5.00|", "2|6.00|", "3|7.00|"]);
    assert_eq!(outcome(file("UIN,Amount,Reason\n1,5,3 months")), ["1|5.00|3 months"]);
}

#[test]
fn surplus_cells_are_named_unless_empty() {
    assert_eq!(
        outcome(file("UIN,Amount,Reason\n1,5,late, again\n2,6,fine,,")),
        ["1|5.00|late", "2|6.00|fine", "RowSurplusCells in 2"]
    );
}

#[test]
fn a_stray_quote_never_swallows_rows() {
    for last in ["b", "\"b\"", "b\""] {
        let text = format!("UIN,Amount,Reason\n100000000001,5,\"a\n100000000002,6,{last}\n");
        let flaw = file(text).unwrap_err();
        assert_eq!((flaw.problem, flaw.row), (Problem::QuoteUnclosed, Some(2)), "{last}");
    }
    let table = pasted("UIN\tAmount\tReason\n1\t5\t\"Gold\" tier\n2\t6\t27\" screen");
    assert_eq!(outcome(table), ["1|5.00|\"Gold\" tier", "2|6.00|27\" screen"]);
}

#[test]
fn a_last_total_repeated_headers_and_spare_rows_are_skipped() {
    let text = "No,UIN,Amount\n1,7,5\nNO,uin,金额\n2,8,6\n3,,\n合计：,,11";
    assert_eq!(outcome(file(text)), ["7|5.00|", "8|6.00|"]);
    assert_eq!(outcome(file("UIN,Amount\n7,5\nTotal,5")), ["7|5.00|"]);
}

#[test]
fn signatures_below_a_total_are_skipped_with_it() {
    assert_eq!(outcome(file("UIN,Amount\n7,5\n合计,5\n制表人：张三,审核：李四")), ["7|5.00|"]);
}

#[test]
fn another_column_that_contradicts_an_amount_stops_it() {
    let rows = "7,Add,5\n8,回收,5\n9,Reclaim,-5\n10,EUR,5\n11,人民币,5\n12,USD,5\n13,Ron,5";
    let expected = [
        "7|5.00|",
        "8|AmountMarkedAsReclaim|",
        "9|-5.00|",
        "10|AmountOtherCurrency|",
        "11|AmountOtherCurrency|",
        "12|5.00|",
        "13|5.00|",
    ];
    assert_eq!(outcome(file(format!("UIN,Type,Amount\n{rows}"))), expected);
}

#[test]
fn what_only_resembles_those_is_kept() {
    assert_eq!(outcome(file("Name,UIN,Amount\nTotal,7,5")), ["7|5.00|"]);
    assert_eq!(outcome(file("UIN,Amount\nTotal,5\n7,5")), ["NotAUin|5.00|", "7|5.00|"]);
    assert_eq!(outcome(file("UIN,Amount\nUIN,Amount (CNY)\n7,5"))[0], "NotAUin|AmountNotANumber|");
    assert_eq!(outcome(file("Name,UIN,Amount\nAcme;7;5")), ["Required|Required|"]);
    assert_eq!(outcome(file("UIN,Amount,,\n,,100000000001,5")), ["Required|Required|"]);
}

#[test]
fn the_limits_are_exact() {
    let rows = |count| format!("Title\nUIN,Amount\n{}Total,0\n", "1,5\n\n".repeat(count));
    assert_eq!(file(rows(MAX_ROWS)).unwrap().row_numbers().len(), MAX_ROWS);
    for count in [MAX_ROWS + 1, 100 * MAX_ROWS] {
        assert_eq!(
            file(rows(count)).unwrap_err().problem,
            Problem::TableTooManyRows { limit: 10_000 }
        );
    }
    let too_large = "x".repeat(MAX_BYTES + 1);
    assert_eq!(file(&too_large).unwrap_err().problem, Problem::TableTooLarge { limit: 10 });
    assert_eq!(pasted(&too_large).unwrap_err().problem, Problem::TableTooLarge { limit: 10 });
}
