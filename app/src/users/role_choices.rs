use leptos::prelude::*;
use model::{Problem, Role};
use platform::{Error, Result};
use strum::VariantArray;

use crate::{
    text::t,
    ui::{Choice, Choices},
};

#[component]
pub fn RoleChoices(initial: Role) -> impl IntoView {
    let choices = Choice::each("role", Role::VARIANTS);
    view! { <Choices name="role" label=t!("role") choices initial=initial.to_string() /> }
}

pub fn chosen_role(value: &str) -> Result<Role> {
    value.parse().map_err(|_| Error::invalid("role", Problem::NotAChoice))
}
