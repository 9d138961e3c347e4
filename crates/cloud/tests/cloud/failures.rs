use std::time::Duration;

use cloud::Priority;
use model::Cause;
use sandbox::Fault;

use crate::harness::*;

fn passing_faults() -> [(Fault, Cause); 8] {
    [
        (Fault::Error("RequestLimitExceeded".into()), Cause::Throttled),
        (Fault::Error("InternalError".into()), Cause::VendorFault),
        (Fault::Status(502), Cause::VendorFault),
        (Fault::Status(307), Cause::VendorFault),
        (Fault::LoseRequest, Cause::NoReply),
        (Fault::LoseReply, Cause::NoReply),
        (Fault::Garble, Cause::UnreadableReply),
        (Fault::Oversize, Cause::UnreadableReply),
    ]
}

#[tokio::test]
async fn a_read_is_retried_after_a_passing_fault() {
    let vendor = Vendor::start().await;
    for (fault, _) in passing_faults() {
        let before = vendor.sandbox.calls().len();
        vendor.sandbox.inject("*", 1, fault.clone());
        assert_eq!(vendor.partner.is_verified(vendor.uin).await, Ok(Some(true)), "{fault:?}");
        assert_eq!(vendor.sandbox.calls().len(), before + 2, "{fault:?}");
    }
}

#[tokio::test]
async fn a_write_is_sent_once_whatever_goes_wrong() {
    let vendor = Vendor::start().await;
    for (fault, cause) in passing_faults() {
        // An HTTP client is most tempted to retry on a connection that has worked before.
        vendor.partner.set_remark(vendor.uin, "warm").await.unwrap();
        let before = vendor.sandbox.calls().len();
        vendor.sandbox.inject("*", 2, fault.clone());
        let allocated =
            vendor.partner.allocate(vendor.uin, usd("1"), "", jiff::Timestamp::MAX).await;
        let edited = vendor.partner.set_remark(vendor.uin, "new").await;
        assert_eq!([allocated.unwrap_err().cause, edited.unwrap_err().cause], [cause; 2]);
        assert_eq!(vendor.sandbox.calls().len(), before + 2, "{fault:?}");
    }
}

#[tokio::test]
async fn retries_end_and_sooner_for_a_person() {
    for (priority, calls) in [(Priority::Person, 2), (Priority::Background, 4)] {
        let vendor = Vendor::start().await;
        vendor.sandbox.inject("*", usize::MAX, Fault::Status(503));
        let outcome = Client { priority, ..vendor.client() }.connect().credit_pool().await;
        assert_eq!(outcome.unwrap_err().cause, Cause::VendorFault);
        assert_eq!(vendor.sandbox.calls().len(), calls);
    }
}

#[tokio::test]
async fn a_lasting_refusal_is_not_retried_and_keeps_its_code_and_request_id() {
    let vendor = Vendor::start().await;
    let refusals = [
        ("InvalidParameterValue.UinList", Cause::Refused),
        ("UnauthorizedOperation.UinNoAuth", Cause::NotPermitted),
        ("AuthFailure.SecretIdNotFound", Cause::WrongKey),
        ("AuthFailure.SignatureExpire", Cause::WrongClock),
    ];
    for (code, cause) in refusals {
        vendor.sandbox.inject("*", 1, Fault::Error(code.into()));
        let failure = vendor.partner.credit_pool().await.unwrap_err();
        assert_eq!((failure.cause, failure.code.as_deref()), (cause, Some(code)));
        assert_eq!(failure.action, "QueryPartnerCredit");
        assert_eq!(failure.request_id.map(|id| id.len()), Some(36));
    }
    assert_eq!(vendor.sandbox.calls().len(), refusals.len());
}

#[tokio::test]
async fn a_vendor_that_never_answers_times_out() {
    let vendor = Vendor::start().await;
    vendor.sandbox.inject("*", 1, Fault::Hang);
    let partner = Client { timeout: Duration::from_millis(300), ..vendor.client() }.connect();
    assert_eq!(
        partner.allocate(vendor.uin, usd("1"), "", jiff::Timestamp::MAX).await.unwrap_err().cause,
        Cause::NoReply
    );
}

#[tokio::test]
async fn a_refused_connection_means_that_nothing_was_sent() {
    let vendor = Vendor::start().await;
    // Bound but not listening, so that no other test can be given the port.
    let closed = tokio::net::TcpSocket::new_v4().unwrap();
    closed.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let endpoint = format!("http://{}", closed.local_addr().unwrap());
    let partner = Client { endpoint, ..vendor.client() }.connect();
    let failure =
        partner.allocate(vendor.uin, usd("1"), "", jiff::Timestamp::MAX).await.unwrap_err();
    assert_eq!(failure.cause, Cause::Unreachable);
}
