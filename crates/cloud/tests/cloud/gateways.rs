//! Keys, clocks and error codes, under every signature of the services for projects and quotas.

use cloud::{
    Clock, Signature,
    kingsoft::Kingsoft,
    tencent::{enterprise::Enterprise, public_projects::PublicProjects},
};
use jiff::SignedDuration;
use model::{Cause, VendorFailure};
use sandbox::{Fault, Keys};

use crate::harness::*;

/// `None` is TC3.
const SIGNATURES: [Option<Signature>; 5] = [
    None,
    Some(Signature::HmacSha256),
    Some(Signature::HmacSha1),
    Some(Signature::V4),
    Some(Signature::V1),
];

/// Writes something new through the service that this signature belongs to.
async fn write(
    vendor: &Vendor,
    signature: Option<Signature>,
    client: Client,
) -> Result<(), VendorFailure> {
    let (access, name) =
        (Client { signature, ..client }.access(), format!("N{}", vendor.sandbox.calls().len()));
    let receipt = match signature {
        None => Enterprise::new(access).create_project(&name, "").await,
        Some(Signature::V4 | Signature::V1) => Kingsoft::new(access).create_tag(&name, "").await,
        Some(_) => PublicProjects::legacy(access).create_project(&name, "").await,
    };
    receipt.map(drop)
}

#[tokio::test]
async fn a_connections_signature_is_the_one_that_is_sent() {
    let vendor = Vendor::start().await;
    let signs = [
        r#"{"ProjectName""#,
        "SignatureMethod=HmacSHA256",
        "SignatureMethod=HmacSHA1",
        r#"{"Key""#,
        "SignatureVersion=1.0",
    ];
    for (signature, sign) in SIGNATURES.into_iter().zip(signs) {
        write(&vendor, signature, vendor.client()).await.unwrap();
        assert!(vendor.sandbox.calls().pop().unwrap().body.contains(sign), "{signature:?}");
    }
}

#[tokio::test]
async fn a_wrong_id_secret_or_token_is_a_wrong_key() {
    let vendor = Vendor::start().await;
    let good = vendor.sandbox.temporary_keys();
    for signature in SIGNATURES {
        for (keys, cause) in [
            (good.clone(), None),
            (Keys { key_id: "AKIDunknown".into(), ..good.clone() }, Some(Cause::WrongKey)),
            (Keys { secret: "mistyped".into(), ..good.clone() }, Some(Cause::WrongKey)),
            (Keys { token: None, ..good.clone() }, Some(Cause::WrongKey)),
        ] {
            let outcome = write(&vendor, signature, Client { keys, ..vendor.client() }).await;
            assert_eq!(outcome.err().map(|failure| failure.cause), cause, "{signature:?}");
        }
    }
}

#[tokio::test]
async fn a_clock_that_is_too_far_off_is_named() {
    let vendor = Vendor::start().await;
    for (signature, allowed_minutes) in SIGNATURES.into_iter().zip([5, 120, 120, 5, 5]) {
        for (minutes, cause) in
            [(allowed_minutes - 1, None), (allowed_minutes + 1, Some(Cause::WrongClock))]
        {
            for error in [minutes, -minutes] {
                let clock =
                    Clock::starting_at(vendor.clock.now() + SignedDuration::from_mins(error));
                let outcome = write(&vendor, signature, Client { clock, ..vendor.client() }).await;
                assert_eq!(
                    outcome.err().map(|failure| failure.cause),
                    cause,
                    "{signature:?} {error}"
                );
            }
        }
    }
}

#[tokio::test]
async fn each_vendors_codes_are_sorted_by_cause_and_kept() {
    let vendor = Vendor::start().await;
    let (legacy, kingsoft) = (Some(Signature::HmacSha256), Some(Signature::V4));
    for (signature, code, cause) in [
        (None, "InvalidParameter.EmptyParameter", Cause::Refused),
        (None, "UnauthorizedOperation.AuthFailedError", Cause::NotPermitted),
        (None, "InternalError.DatabaseError", Cause::VendorFault),
        (legacy, "4000", Cause::Refused),
        (legacy, "4300", Cause::NotPermitted),
        (legacy, "4400", Cause::Throttled),
        (legacy, "5100", Cause::VendorFault),
        (legacy, "6000", Cause::VendorFault),
        (kingsoft, "Parameters_error", Cause::Refused),
        (kingsoft, "AccessDenied", Cause::NotPermitted),
        (kingsoft, "LimitExceeded", Cause::Throttled),
        (kingsoft, "ServiceFailure", Cause::VendorFault),
        (kingsoft, "NeverSeenBefore", Cause::VendorFault),
    ] {
        vendor.sandbox.inject("*", 1, Fault::Error(code.into()));
        let failure = write(&vendor, signature, vendor.client()).await.unwrap_err();
        assert_eq!((failure.cause, failure.code.as_deref()), (cause, Some(code)));
        assert_eq!(failure.request_id.is_some(), signature != legacy, "{code}");
    }
}

#[tokio::test]
async fn a_write_is_sent_once_whatever_spoils_its_reply() {
    let vendor = Vendor::start().await;
    for signature in SIGNATURES {
        for (fault, cause) in [
            (Fault::Status(429), Cause::Throttled),
            (Fault::Status(502), Cause::VendorFault),
            (Fault::LoseRequest, Cause::NoReply),
            (Fault::LoseReply, Cause::NoReply),
            (Fault::Garble, Cause::UnreadableReply),
        ] {
            let before = vendor.sandbox.calls().len();
            vendor.sandbox.inject("*", 1, fault.clone());
            let failure = write(&vendor, signature, vendor.client()).await.unwrap_err();
            assert_eq!(
                (failure.cause, vendor.sandbox.calls().len()),
                (cause, before + 1),
                "{signature:?} {fault:?}"
            );
        }
    }
}
