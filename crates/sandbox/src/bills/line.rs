use model::{Month, Uin, vendor_time};

use super::terms;
use crate::{
    books::PARTNER_UIN,
    json::{self, Fields, Json, Text},
};

/// One line of a bill, as the vendor's field names and their text.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct BillLine(Vec<(Text, Text)>);

impl BillLine {
    /// A plain line in USD with no `Id`, settled on the first of whichever month it is set for.
    pub fn new(total_cost: &str) -> Self {
        let fixed = [
            ("ProductName", "Cloud Virtual Machine"),
            ("SubProductName", "CVM Standard S5"),
            ("BillingMode", terms::PAY_AS_YOU_GO),
            ("ProjectName", "default"),
            ("Region", "Southeast Asia (Singapore)"),
            ("AvailabilityZone", "Singapore Zone 1"),
            ("InstanceId", "ins-00000001"),
            ("InstanceName", "web-01"),
            ("TransactionType", terms::HOURLY),
            ("ComponentType", "Compute"),
            ("ComponentName", "CVM Standard S5-Compute"),
            ("ComponentPriceMeasurementUnit", "USD/Instance/Hour"),
            ("ComponentUsage", "1"),
            ("ComponentUsageUnit", "Instance"),
            ("UsageDuration", "1"),
            ("DurationUnit", "Hour"),
            ("DiscountRate", "1"),
            ("CustomerDiscountRate", "1"),
            ("Currency", "USD"),
            ("VoucherDeduction", "0"),
        ];
        ["ComponentListPrice", "OriginalCost", "TotalAmountAfterDiscount", "TotalCost"]
            .into_iter()
            .fold(Self::from_fields(fixed), |line, field| line.with(field, total_cost))
    }

    /// Sets one field and recalculates nothing, so that a test can make a line as odd as it likes.
    pub fn with(mut self, field: &str, value: &str) -> Self {
        self.0.retain(|(name, _)| name != field);
        self.0.push((field.to_owned().into(), value.to_owned().into()));
        self
    }

    pub(super) fn from_fields<T: Into<Text>>(
        fields: impl IntoIterator<Item = (&'static str, T)>,
    ) -> Self {
        Self(fields.into_iter().map(|(name, value)| (name.into(), value.into())).collect())
    }

    /// Fills in the fields that depend on whose bill it is, unless they were set.
    pub(super) fn placed(mut self, owner: Uin, month: Month) -> Self {
        let settled_at = vendor_time::format(month.starts_at());
        let defaults = [
            ("PayerAccountId", PARTNER_UIN.to_string()),
            ("OwnerAccountId", owner.to_string()),
            ("OperatorAccountId", owner.to_string()),
            ("TransactionId", format!("{}{:02}01000{owner}", month.year(), month.number())),
            ("TransactionTime", settled_at.clone()),
            ("UsageStartTime", settled_at.clone()),
            ("UsageEndTime", settled_at),
        ];
        for (field, value) in defaults {
            if self.0.iter().all(|(name, _)| name != field) {
                self.0.push((field.into(), value.into()));
            }
        }
        self
    }

    pub(crate) fn field(&self, field: &str) -> &str {
        self.0.iter().find(|(name, _)| name == field).map_or("", |(_, value)| value)
    }

    /// The vendor sends the three accounts as numbers and everything else as strings.
    pub(crate) fn into_fields(self) -> Fields {
        let typed = |(name, value): (Text, Text)| {
            if name.ends_with("AccountId") && json::is_number(&value) {
                (name, Json::Number(value.into_owned()))
            } else {
                (name, Json::Text(value))
            }
        };
        self.0.into_iter().map(typed).collect()
    }
}
