use model::Amount;

use crate::harness::*;

#[tokio::test]
async fn the_pool_is_what_customers_hold_plus_what_remains() {
    let vendor = Vendor::start().await;
    let pool = vendor.partner.credit_pool().await.unwrap();
    let mut totals = vendor.sandbox.customers().into_iter().map(|customer| customer.credit.total);
    assert_eq!(totals.try_fold(Amount::ZERO, Amount::checked_add), Ok(pool.allocated));
    assert_eq!(pool.allocated.checked_add(pool.remaining), Ok(pool.total));
}

#[tokio::test]
async fn both_lists_give_every_customer_oldest_first() {
    let vendor = Vendor::start().await;
    let listed = vendor.partner.customers().await.unwrap().into_iter();
    let listed: Vec<_> = listed.map(|c| (c.uin, c.name, c.remark, c.credit, c.bound_at)).collect();
    let actual = vendor.sandbox.customers().into_iter();
    let actual = actual.map(|c| (c.uin, c.name, c.remark, Some(c.credit), Some(c.bound_at)));
    assert_eq!(listed, actual.collect::<Vec<_>>());
    assert_eq!(vendor.partner.customer_uins().await.unwrap(), vendor.uins());
}

#[tokio::test]
async fn credit_is_read_for_everyone_or_for_more_uins_than_one_call_takes() {
    let vendor = Vendor::start().await;
    let actual: Vec<_> = vendor.sandbox.customers().iter().map(|c| (c.uin, c.credit)).collect();
    assert_eq!(vendor.partner.all_credit().await.unwrap(), actual);
    assert_eq!(vendor.partner.credit_of(&vendor.uins()).await.unwrap(), actual);
}

#[tokio::test]
async fn profiles_are_read_for_more_uins_than_one_call_takes() {
    let vendor = Vendor::start().await;
    let profiles = vendor.partner.profiles(&vendor.uins()).await.unwrap().into_iter();
    let profiles: Vec<_> = profiles.map(|p| (p.uin, p.email, p.review_code == Some(3))).collect();
    let actual = vendor.sandbox.customers().into_iter().map(|c| (c.uin, c.email, c.verified));
    assert_eq!(profiles, actual.collect::<Vec<_>>());
}

#[tokio::test]
async fn verification_is_read_either_way() {
    let vendor = Vendor::start().await;
    for verified in [true, false] {
        vendor.sandbox.edit_customer(vendor.uin, |customer| customer.verified = verified);
        assert_eq!(vendor.partner.is_verified(vendor.uin).await.unwrap(), Some(verified));
    }
}

#[tokio::test]
async fn an_allocation_is_sent_as_an_exact_number_and_appears_in_history() {
    let vendor = Vendor::start().await;
    let allocated = vendor
        .partner
        .allocate(vendor.uin, usd("-0.10"), "退回", jiff::Timestamp::MAX)
        .await
        .unwrap();
    assert_eq!(allocated.credit, Some(vendor.sandbox.customer(vendor.uin).unwrap().credit));
    assert!(allocated.request_id.is_some());
    assert!(vendor.sandbox.calls()[0].body.contains(r#""AddedCredit":-0.10,"#));

    let history = vendor.partner.allocation_history(vendor.uin).await.unwrap();
    let entry = history.iter().find(|entry| entry.remark == "退回").unwrap();
    assert_eq!((entry.amount, entry.total_after), (usd("-0.10"), Some(usd("9999.90"))));
}

#[tokio::test]
async fn a_remark_is_set_with_temporary_keys() {
    let vendor = Vendor::start().await;
    let partner = Client { keys: vendor.sandbox.temporary_keys(), ..vendor.client() }.connect();
    assert_eq!(partner.set_remark(vendor.uin, "月结 \"30\"").await.unwrap().remark, "月结 \"30\"");
    assert_eq!(vendor.sandbox.customer(vendor.uin).unwrap().remark, "月结 \"30\"");
}

#[tokio::test]
async fn a_bills_lines_add_up_to_the_vendors_total() {
    let vendor = Vendor::start().await;
    let mut costs = vendor.october_bill().await.unwrap().into_iter().map(|line| line.total);
    let total = vendor.sandbox.bill_total(vendor.uin, october());
    assert!(total.is_positive());
    assert_eq!(costs.try_fold(Amount::ZERO, Amount::checked_add), Ok(total));
}
