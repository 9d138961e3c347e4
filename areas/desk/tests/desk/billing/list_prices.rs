//! What a rule on list prices starts from.

use billing::pricing::TypedPrice;
use sandbox::BillLine;

use crate::harness::*;

fn listed(list_price: &str, amount: &str) -> BillLine {
    coded("p_cvm", "Compute", list_price, amount)
}

fn fee_for(kind: &str) -> BillLine {
    listed("600", "600").with("TransactionType", kind)
}

async fn total_at(percent: &str, lines: Vec<BillLine>) -> String {
    let world = World::checked(month(10), lines).await;
    world.add_price(TypedPrice { basis: "list_price".into(), ..markup(percent, month(10)) }).await;
    world.draft(month(10)).await.total.exact().to_string()
}

#[tokio::test]
async fn a_line_without_a_list_price_counts_at_its_own_amount() {
    for missing in ["-", "", "0"] {
        assert_eq!(
            total_at("10", vec![listed("100", "100"), listed(missing, "50")]).await,
            "165.00"
        );
    }
    assert_eq!(total_at("10", vec![listed("100", "80"), listed("-", "-30")]).await, "77.00");
}

#[tokio::test]
async fn list_prices_that_cancel_out_are_not_taken_for_missing_ones() {
    let lines = vec![
        listed("100", "90"),
        listed("-100", "-80"),
        listed("10", "10").with("Region", "Other"),
    ];
    assert_eq!(total_at("0", lines).await, "10.00");
}

#[tokio::test]
async fn a_refund_whose_list_price_lacks_its_sign_is_not_charged() {
    assert_eq!(total_at("0", vec![listed("100", "80"), listed("50", "-40")]).await, "60.00");
}

#[tokio::test]
async fn what_a_reservation_covers_is_not_charged_again() {
    for kind in ["Hourly RI fee", "One-off RI Fee", "Hourly Savings Plan fee"] {
        assert_eq!(
            total_at("-5", vec![fee_for(kind), listed("100", "0")]).await,
            "570.00",
            "{kind}"
        );
    }
    let bought_earlier = vec![listed("100", "0"), listed("20", "20")];
    assert_eq!(total_at("-5", bought_earlier).await, "19.00");
}

#[tokio::test]
async fn an_hour_that_is_covered_in_part_counts_for_the_rest() {
    let discounted = |amount| listed("100", amount).with("CustomerDiscountRate", "0.8");
    let other = || coded("p_cos", "Storage", "100", "50");
    let lines = |kind| vec![fee_for(kind), discounted("32"), discounted("80"), other()];
    assert_eq!(total_at("0", lines("Hourly RI fee")).await, "840.00");
    assert_eq!(total_at("0", lines("Hourly Savings Plan fee")).await, "790.00");
}

#[tokio::test]
async fn a_discount_or_a_voucher_is_not_taken_for_a_reservation() {
    assert_eq!(
        total_at("0", vec![listed("100", "0").with("CustomerDiscountRate", "0")]).await,
        "100.00"
    );
    assert_eq!(
        total_at("0", vec![listed("100", "0").with("VoucherDeduction", "80")]).await,
        "20.00"
    );
}

#[tokio::test]
async fn lines_that_are_added_to_an_open_month_count_the_same() {
    let world = World::checked(month(11), vec![listed("100", "100")]).await;
    world.add_price(TypedPrice { basis: "list_price".into(), ..markup("10", month(11)) }).await;
    world.bill(month(11), vec![listed("100", "100"), listed("-", "50")]).await;
    assert_eq!(world.draft(month(11)).await.total.to_string(), "$165.00");
}

#[tokio::test]
async fn a_reservation_is_known_by_its_name_alone_and_from_an_earlier_month() {
    let fee = || line("Compute", "600").with("TransactionType", "One-off RI Fee");
    let hour = || coded("p_cvm", "Compute", "100", "32").with("CustomerDiscountRate", "0.8");
    for (september, october, total) in
        [(vec![], vec![fee(), hour()], "$640.00"), (vec![fee()], vec![hour()], "$40.00")]
    {
        let world = World::checked(month(9), september).await;
        world.bill(month(10), october).await;
        let rule = TypedPrice { basis: "list_price".into(), ..markup("0", month(10)) };
        world.add_price(rule).await;
        assert_eq!(world.draft(month(10)).await.total.to_string(), total);
    }
}
