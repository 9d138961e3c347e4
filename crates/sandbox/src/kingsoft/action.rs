//! What a service's table of actions is made of.

use jiff::Timestamp;

use super::parameters::Parameters;
use crate::{
    Quirks,
    kingsoft_account::{Quotas, Tagging},
    refusal::Outcome,
};

pub struct Service {
    pub name: &'static str,
    pub version: &'static str,
    /// The only one that a call may be signed for.
    pub region: &'static str,
    /// Its code for a parameter that is missing, unknown or wrong.
    pub bad_parameter: &'static str,
    pub actions: &'static [&'static [Action]],
}

pub struct Action {
    pub name: &'static str,
    pub takes: Takes,
    /// Beside the common ones. Any other is refused.
    pub parameters: &'static [&'static str],
    pub handler: Handler,
}

/// How an action's own parameters may be sent. A query counts as a form.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Takes {
    Form,
    /// The vendor's document shows a form, and its SDK sends JSON.
    FormOrJson,
    Json,
}

type Handler = fn(&mut Context<'_>, &Parameters) -> Outcome;

impl Action {
    pub const fn new(
        name: &'static str,
        takes: Takes,
        parameters: &'static [&'static str],
        handler: Handler,
    ) -> Self {
        Self { name, takes, parameters, handler }
    }
}

/// The part of the state that a handler may use.
pub struct Context<'a> {
    pub tagging: &'a mut Tagging,
    pub quotas: &'a mut Quotas,
    pub quirks: &'a Quirks,
    pub now: Timestamp,
}
