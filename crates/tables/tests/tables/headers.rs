use model::Problem;

use crate::{file, outcome, pasted, refusal};

#[test]
fn headings_are_recognised_however_they_are_dressed() {
    for header in [
        "uin,AMOUNT,reason",
        " Customer_UIN * ,credit-amount:,Notes (optional)",
        "客户 ＵＩＮ,金额（美元）,备注：",
        "*账号id,Amount (USD),备注（选填）",
        "UIN / 客户UIN,金额 Amount (US$),Reason/备注",
        "UIN,USD amount,Note",
        "UIN,Amount in $,Note",
    ] {
        assert_eq!(outcome(file(format!("{header}\n7,5,x"))), ["7|5.00|x"], "{header}");
    }
    assert_eq!(outcome(file("Note,Name,Amount,Old amount,UIN\nx,Acme,5.00,9.00,7")), ["7|5.00|x"]);
}

#[test]
fn a_heading_in_another_unit_is_refused_by_name() {
    let cases = [
        (
            "Amount (CNY)|金额（元）|金额(人民币)|Amount €|EUR Amount|Amount (HK$)",
            Problem::AmountOtherCurrency,
        ),
        (
            "金额（万元）|金额(万美元)|Amount (k)|Amount ($'000)|Amount in thousands",
            Problem::AmountScaled,
        ),
    ];
    for (headings, problem) in cases {
        for heading in headings.split('|') {
            let table = file(format!("UIN,{heading}\n7,5"));
            assert_eq!(refusal(table), Some((problem, heading.into())));
        }
    }
    assert_eq!(outcome(file("UIN,Amount (CNY),Amount (USD)\n7,35.50,5")), ["7|5.00|"]);
}

#[test]
fn a_title_may_state_the_unit() {
    let under = |title| outcome(file(format!("{title}\nUIN,Amount\n7,5")));
    assert_eq!(under("一月分配,单位：万元"), ["AmountScaled"]);
    assert_eq!(under("Currency:,EUR"), ["AmountOtherCurrency"]);
    assert_eq!(under("Top-ups (CNY)"), ["AmountOtherCurrency"]);
    for harmless in
        ["单位：美元", "编制单位：开元科技", "Top-ups in May (K)", "Amount,500", "\"Q1\" plan"]
    {
        assert_eq!(under(harmless), ["7|5.00|"], "{harmless}");
    }
}

#[test]
fn a_header_that_does_not_fit_says_why() {
    let flaw = file("Title\nUIN;Sum\n7;5").unwrap_err();
    assert_eq!(
        (flaw.problem, flaw.row, flaw.column),
        (Problem::ColumnMissing, Some(2), Some("amount"))
    );
    assert_eq!(
        refusal(file("UIN,Amount,金额\n7,5,6")),
        Some((Problem::ColumnRepeated, "Amount | 金额".into()))
    );
    assert_eq!(outcome(file("100000000001,5")), ["TableNoHeader"]);
    for empty in ["", " \n,,\n", "UIN,Amount\n"] {
        assert_eq!(outcome(file(empty)), ["TableEmpty"], "{empty}");
    }
}

#[test]
fn data_above_the_header_is_not_taken_for_a_title() {
    let table = file("100000000001,5\nUIN,Amount\n100000000002,6");
    assert_eq!(outcome(table), ["100000000002|6.00|", "RowAboveHeader in 1"]);
}

#[test]
fn pasted_cells_need_no_header_if_their_order_is_plain() {
    assert_eq!(
        outcome(pasted("100000000001\t1,200.00\tNote\r\n8E+11\t6\t\r\nTotal\t1,206.00\t\r\n")),
        ["100000000001|1200.00|Note", "UinShortened|6.00|"]
    );
    assert_eq!(outcome(pasted("100000000001, 5")), ["100000000001|5.00|"]);
    for unclear in [
        "500\t100000000001",
        "100000000001",
        "100000000001\t900\t5",
        "100000000001,1,200.00",
        "100000000001\t5\tx\ty",
        "100000000001\t5\nAcme\t6",
    ] {
        assert_eq!(outcome(pasted(unclear)), ["TableNoHeader"], "{unclear}");
    }
}
