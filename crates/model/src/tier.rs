/// What a partner gives credit to: a customer, or if it is a distributor, a second-level reseller.
#[derive(
    Debug, Clone, Copy, Default, PartialEq, Eq, strum::Display, strum::EnumString, strum::EnumIter,
)]
#[strum(serialize_all = "snake_case")]
pub enum Tier {
    #[default]
    Customer,
    SubReseller,
}

crate::serde_as_text!(Tier);
