use model::{Problem, Role};
use platform_pages::prelude::*;
use strum::VariantArray;

#[component]
pub fn RoleChoices(initial: Role) -> impl IntoView {
    let choices = Choice::each("role", Role::VARIANTS);
    view! { <Choices name="role" label=t!("role") choices initial=initial.to_string() /> }
}

pub fn chosen_role(value: &str) -> Result<Role> {
    value.parse().map_err(|_| Error::invalid("role", Problem::NotAChoice))
}
