//! What a service's table of actions is made of.

use jiff::Timestamp;
use model::Uin;

use super::parameters::Parameters;
pub use crate::refusal::{Outcome, Refusal};
use crate::{
    Customer, Quirks,
    bills::Bills,
    books::{Books, PARTNER_UIN},
    files::Files,
    keys::Role,
    onboarding::Onboarding,
    public_projects::PublicProjects,
    state::State,
    vouchers::Vouchers,
    zone::Zone,
};

pub struct Service {
    pub name: &'static str,
    pub version: &'static str,
    pub actions: &'static [&'static [Action]],
}

pub struct Action {
    pub name: &'static str,
    pub per_second: usize,
    pub roles: &'static [Role],
    /// Any other is refused as unknown. The handler decides which of these it requires.
    pub parameters: &'static [&'static str],
    pub handler: Handler,
}

type Handler = fn(&mut Context<'_>, &Parameters<'_>) -> Outcome;

impl Action {
    /// One that any key may call, at the vendor's default rate.
    pub const fn open(
        name: &'static str,
        parameters: &'static [&'static str],
        handler: Handler,
    ) -> Self {
        Self { name, per_second: 20, roles: &[Role::Partner, Role::Customer], parameters, handler }
    }
}

/// The part of the state that a handler may use.
pub struct Context<'a> {
    pub books: &'a mut Books,
    pub bills: &'a Bills,
    pub vouchers: &'a Vouchers,
    pub onboarding: &'a mut Onboarding,
    pub quirks: &'a Quirks,
    pub files: &'a mut Files,
    pub zone: &'a mut Zone,
    pub public_projects: &'a mut PublicProjects,
    pub now: Timestamp,
    pub role: Role,
    pub key_holder: Option<Uin>,
    /// The sandbox's address, as the caller knows it.
    pub host: &'a str,
}

impl<'a> Context<'a> {
    pub fn new(state: &'a mut State, role: Role, host: &'a str, now: Timestamp) -> Self {
        Self {
            books: &mut state.books,
            bills: &state.bills,
            vouchers: &state.vouchers,
            onboarding: &mut state.onboarding,
            quirks: &state.quirks,
            files: &mut state.files,
            zone: &mut state.zone,
            public_projects: &mut state.public_projects,
            now,
            role,
            key_holder: state.key_holder,
            host,
        }
    }

    /// Of the account that the calling key belongs to.
    pub fn own_uin(&self) -> Result<i64, Refusal> {
        match self.role {
            Role::Partner => Ok(PARTNER_UIN),
            Role::Customer => Ok(self.own_account()?.uin.number()),
        }
    }

    /// The customer whose own key is calling.
    pub fn own_account(&self) -> Result<&Customer, Refusal> {
        self.key_holder.and_then(|uin| self.books.customer(uin)).ok_or_else(|| {
            Refusal::new("UnauthorizedOperation.UinNoAuth", "This account has no partner.")
        })
    }
}

/// The refusals that every service of API 3.0 shares.
impl Refusal {
    pub fn missing(parameter: &str) -> Self {
        Self::new("MissingParameter", format!("{parameter} is required."))
    }

    pub fn invalid_month(message: &str) -> Self {
        Self::new("InvalidParameterValue.InvalidMonth", message)
    }

    pub fn invalid_value(message: impl Into<String>) -> Self {
        Self::new("InvalidParameterValue", message)
    }
}
