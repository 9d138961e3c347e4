//! Kingsoft's tags and quotas.

mod applications;
mod odd_replies;
mod quotas;
mod resources;
mod tags;

use cloud::{Signature, kingsoft::Kingsoft, tags::Tag};

use crate::harness::*;

/// A fresh account under each signature, since the two send their parameters differently.
async fn under_both_signatures() -> [(Vendor, Kingsoft); 2] {
    let start = async |signature| {
        let vendor = Vendor::start().await;
        let kingsoft = Kingsoft::new(vendor.signing(signature).access());
        (vendor, kingsoft)
    };
    [start(Signature::V4).await, start(Signature::V1).await]
}

fn label(tag: Tag) -> String {
    format!("{}={}", tag.key, tag.value)
}
