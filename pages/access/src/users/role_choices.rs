use model::{Problem, Role};
use platform::{Error, Result};
use platform_pages::{
    prelude::*,
    ui::{Choice, Choices},
};
use strum::VariantArray;
use wording::t;

#[component]
pub fn RoleChoices(initial: Role) -> impl IntoView {
    let choices = Choice::each("role", Role::VARIANTS);
    view! { <Choices name="role" label=t!("role") choices initial=initial.to_string() /> }
}

pub fn chosen_role(value: &str) -> Result<Role> {
    value.parse().map_err(|_| Error::invalid("role", Problem::NotAChoice))
}
