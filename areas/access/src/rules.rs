use model::Role;

use crate::{User, WayIn};

/// Who must set up a second factor before they can do anything else.
#[derive(
    Debug,
    Clone,
    Copy,
    Default,
    PartialEq,
    Eq,
    strum::Display,
    strum::EnumString,
    strum::IntoStaticStr,
    strum::VariantArray,
)]
#[strum(serialize_all = "snake_case")]
pub enum SecondFactorFor {
    /// A viewer reads every customer and the margin.
    #[default]
    Everyone,
    /// Every role that can change something.
    Writers,
    Nobody,
}

#[derive(Debug, Clone, Copy, Default)]
pub struct SignInRules {
    pub second_factor_for: SecondFactorFor,
    pub allows_common_passwords: bool,
}

impl SignInRules {
    /// For a desk that holds nothing real.
    pub const LAX: Self =
        Self { second_factor_for: SecondFactorFor::Nobody, allows_common_passwords: true };

    /// For single sign-on, that is the provider's business.
    pub(super) fn require_second_factor_of(self, user: &User) -> bool {
        user.way_in != WayIn::Provider
            && match self.second_factor_for {
                SecondFactorFor::Everyone => true,
                SecondFactorFor::Writers => user.role > Role::Viewer,
                SecondFactorFor::Nobody => false,
            }
    }
}
