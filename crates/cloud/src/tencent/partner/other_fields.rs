use std::collections::BTreeMap;

/// Only append to this, because stored lines hold these by position.
const USUAL: [&str; 26] = [
    "Id",
    "PayerAccountId",
    "OwnerAccountId",
    "OperatorAccountId",
    "SubProductName",
    "BusinessCode",
    "ProductCode",
    "ComponentCode",
    "ItemCode",
    "AvailabilityZone",
    "InstanceName",
    "TransactionId",
    "UsageStartTime",
    "UsageEndTime",
    "ComponentType",
    "ComponentName",
    "ComponentListPrice",
    "ComponentPriceMeasurementUnit",
    "ComponentUsage",
    "ComponentUsageUnit",
    "UsageDuration",
    "DurationUnit",
    "DiscountRate",
    "CustomerDiscountRate",
    "TotalAmountAfterDiscount",
    "TransactionTime",
];

/// A bill line's remaining fields, under the vendor's names. The usual ones share one allocation,
/// since an export makes a million of these.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct OtherFields {
    usual: String,
    ends: [usize; USUAL.len()],
    unusual: BTreeMap<String, String>,
}

impl OtherFields {
    pub const USUAL_NAMES: &[&str] = &USUAL;

    /// The reverse of [`Self::usual`] and [`Self::unusual`]. Usual ones may be missing from the end.
    pub fn from_parts(usual: &[impl AsRef<str>], unusual: BTreeMap<String, String>) -> Self {
        let mut text = String::with_capacity(usual.iter().map(|one| one.as_ref().len()).sum());
        let ends = std::array::from_fn(|place| {
            text.push_str(usual.get(place).map_or("", AsRef::as_ref));
            text.len()
        });
        Self { usual: text, ends, unusual }
    }

    /// `None` for a blank one too.
    pub fn get(&self, name: &str) -> Option<&str> {
        let text = match USUAL.iter().position(|usual| *usual == name) {
            Some(place) => self.at(place),
            None => self.unusual.get(name)?,
        };
        Some(text).filter(|text| !text.is_empty())
    }

    /// In the order of [`Self::USUAL_NAMES`].
    pub fn usual(&self) -> [&str; USUAL.len()] {
        std::array::from_fn(|place| self.at(place))
    }

    pub fn unusual(&self) -> &BTreeMap<String, String> {
        &self.unusual
    }

    /// By its place in [`Self::USUAL_NAMES`].
    pub fn at(&self, place: usize) -> &str {
        let start = place.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.usual[start..self.ends[place]]
    }
}

impl From<BTreeMap<String, String>> for OtherFields {
    fn from(mut fields: BTreeMap<String, String>) -> Self {
        Self::from_parts(&USUAL.map(|name| fields.remove(name).unwrap_or_default()), fields)
    }
}
