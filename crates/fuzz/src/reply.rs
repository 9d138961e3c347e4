//! The input's first byte picks a call, and the rest is the replies that it gets.

use std::sync::LazyLock;

use cloud::{Access, Keys};
use jiff::Timestamp;
use model::{Month, Remedy, Uin, VendorFailure, vendor_time};
use serde_json::{Value, value::RawValue};
use tokio::runtime::{Builder, Runtime};

use crate::{
    SEPARATOR,
    amount::exact_units,
    calls,
    calls::{ALLOCATE, BILL_TOTAL, Heard},
    vendor::Vendor,
};

/// Some seeds quote it, as a vendor's error can.
const SECRET: &str = "hush";

static SCENE: LazyLock<(Runtime, Vendor, Access)> = LazyLock::new(|| {
    let runtime = Builder::new_current_thread().enable_all().build().unwrap();
    let vendor = runtime.block_on(Vendor::start());
    let keys = Keys { id: "AKIDfuzz".into(), secret: SECRET.into(), token: None };
    let access = calls::access(&vendor.endpoint, keys);
    (runtime, vendor, access)
});

pub fn check(input: &[u8]) -> bool {
    let Some((number, replies)) = input.split_first() else { return false };
    let (number, replies) = (number % calls::COUNT, replies.split(|&byte| byte == SEPARATOR));
    let (replies, (runtime, vendor, access)) = (Vec::from_iter(replies), &*SCENE);
    vendor.will_say(&replies);
    let outcome = runtime.block_on(calls::make(number, access, Uin::new(1).unwrap()));
    match (number, &outcome, replies.as_slice()) {
        (ALLOCATE, _, [reply, ..]) => assert_no_false_certainty(&outcome, reply),
        (BILL_TOTAL, Ok(heard), [reply]) => assert_exact(heard, reply),
        _ => {}
    }
    match &outcome {
        Ok(heard) => heard.times.iter().copied().for_each(assert_usable),
        Err(failure) => assert_fit_to_show(failure),
    }
    outcome.is_ok()
}

/// Money counts as moved only on a balance with no error, and as unmoved only on an error's code.
fn assert_no_false_certainty(outcome: &Result<Heard, VendorFailure>, reply: &[u8]) {
    if outcome.as_ref().is_err_and(|failure| failure.remedy() == Remedy::FindOut) {
        return;
    }
    serde_json::from_slice::<Box<RawValue>>(reply).unwrap();
    // A number beyond any float is JSON too, but not a `Value`.
    let Ok(reply) = serde_json::from_slice::<Value>(reply) else { return };
    let says = |response: &Value| match outcome {
        Ok(_) => {
            let mut balance =
                fields(response, "TotalCredit").chain(fields(response, "RemainingCredit"));
            balance.next().is_some() && fields(response, "Error").all(Value::is_null)
        }
        Err(_) => {
            fields(response, "Error").any(|error| fields(error, "Code").any(Value::is_string))
        }
    };
    assert!(fields(&reply, "Response").any(says), "{reply}");
}

fn assert_exact(heard: &Heard, reply: &[u8]) {
    let Ok(reply) = serde_json::from_slice::<Value>(reply) else { return };
    let total = reply["Response"]["TotalCost"].as_str().map(str::trim);
    if let Some(total) = total.filter(|total| !["", "-"].contains(total)) {
        assert_eq!(heard.amount.map(|amount| amount.units().into()), exact_units(total));
    }
}

/// The desk stores it, shows it, and finds its day and month.
fn assert_usable(time: Timestamp) {
    Timestamp::from_microsecond(time.as_microsecond()).unwrap();
    let day = vendor_time::start_of(vendor_time::day(time)).unwrap();
    let month = Month::containing(time);
    assert!(month.starts_at() <= day && time <= month.closes_at(), "{time}");
    assert!(vendor_time::parse(&vendor_time::format(time)).is_some(), "{time}");
}

fn assert_fit_to_show(failure: &VendorFailure) {
    for text in [Some(&failure.message), failure.code.as_ref(), failure.request_id.as_ref()] {
        let is_fit = |text: &String| !text.contains(SECRET) && text.chars().count() <= 500;
        assert!(text.is_none_or(is_fit), "{failure:?}");
    }
}

fn fields<'a>(object: &'a Value, name: &'a str) -> impl Iterator<Item = &'a Value> {
    let all = object.as_object().into_iter().flatten();
    all.filter(move |(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}
