use cloud::tencent::partner::Partner;
use model::{Cause, Remedy};
use sandbox::{BillLine, Quirks};

use crate::harness::*;

async fn always_answered(vendor: &Vendor, reply: String) -> Partner {
    vendor.always_answering(reply).await.connect()
}

async fn read_everything(vendor: &Vendor) -> impl PartialEq + std::fmt::Debug {
    let (partner, uin) = (&vendor.partner, vendor.uin);
    (
        partner.credit_pool().await.unwrap(),
        partner.customers().await.unwrap(),
        partner.customer_uins().await.unwrap(),
        partner.all_credit().await.unwrap(),
        partner.credit_of(&[uin]).await.unwrap(),
        partner.profiles(&[uin]).await.unwrap(),
        partner.is_verified(uin).await.unwrap(),
        partner.allocation_history(uin).await.unwrap(),
        vendor.october_bill().await.unwrap(),
    )
}

#[tokio::test]
async fn short_pages_a_wrong_total_and_drifting_types_change_nothing_that_is_read() {
    let vendor = Vendor::start().await;
    let plain = read_everything(&vendor).await;
    for quirks in [
        Quirks { page_cap: Some(3), ..Quirks::default() },
        Quirks { page_cap: Some(7), total: Some(0), ..Quirks::default() },
        Quirks { total: Some(1_000_000), ..Quirks::default() },
        Quirks { drift: true, ..Quirks::default() },
    ] {
        vendor.sandbox.set_quirks(quirks.clone());
        assert_eq!(read_everything(&vendor).await, plain, "{quirks:?}");
    }
}

#[tokio::test]
async fn amounts_and_long_ids_survive_being_sent_as_numbers() {
    let vendor = Vendor::start().await;
    let id = "20261031123456789012345";
    let lines = ["90000000000.00000001", "2.14E-4", "-"];
    let lines = lines.map(|cost| BillLine::new(cost).with("TransactionId", id));
    vendor.sandbox.set_bill(vendor.uin, october(), lines.into());
    vendor.sandbox.set_quirks(Quirks { drift: true, ..Quirks::default() });
    let bill = vendor.october_bill().await.unwrap();
    let costs: Vec<_> = bill.iter().map(|line| line.total.to_string()).collect();
    assert_eq!(costs, ["90000000000.00000001", "0.000214", "0.00"]);
    assert_eq!(bill[0].other_fields.get("TransactionId"), Some(id));
}

#[tokio::test]
async fn a_list_that_ignores_the_page_number_fails_instead_of_running_for_ever() {
    let reply = r#"{"Response": {"Data": [{"ClientUin": 7}], "RequestId": "r-1"}}"#;
    let partner = always_answered(&Vendor::start().await, reply.into()).await;
    let failure = partner.customers().await.unwrap_err();
    assert_eq!((failure.cause, failure.request_id), (Cause::UnreadableReply, Some("r-1".into())));
}

#[tokio::test]
async fn a_reply_that_proves_nothing_leaves_an_allocation_in_doubt() {
    let vendor = Vendor::start().await;
    for reply in ["", "<html>", "{}", r#"{"Response": {}}"#, r#"{"Response": {"Error": {}}}"#] {
        let partner = always_answered(&vendor, reply.into()).await;
        let failure =
            partner.allocate(vendor.uin, usd("1"), "", jiff::Timestamp::MAX).await.unwrap_err();
        assert_eq!(failure.remedy(), Remedy::FindOut, "{reply}");
    }
}

#[tokio::test]
async fn keys_that_the_vendor_quotes_are_taken_out_of_every_part_of_the_error() {
    let vendor = Vendor::start().await;
    let sandbox::Keys { key_id, secret, token } = vendor.sandbox.temporary_keys();
    let quoted = format!("{key_id} {secret} {}", token.unwrap());
    let error = serde_json::json!({ "Code": quoted, "Message": quoted });
    let reply = serde_json::json!({ "Response": { "Error": error, "RequestId": quoted } });
    let partner = always_answered(&vendor, reply.to_string()).await;
    let failure = partner.credit_pool().await.unwrap_err();
    let parts = [failure.message, failure.code.unwrap(), failure.request_id.unwrap()];
    assert_eq!(parts, ["[key] [key] [key]"; 3]);
}
