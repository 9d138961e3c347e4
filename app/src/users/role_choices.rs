use desk::{Error, Result};
use leptos::prelude::*;
use model::{Problem, Role};
use strum::VariantArray;

use crate::{
    text::{named, t},
    ui::{Choice, Choices},
};

#[component]
pub fn RoleChoices(initial: Role) -> impl IntoView {
    let choices = Role::VARIANTS.iter().map(|role| Choice {
        value: role.to_string(),
        label: named("role", role),
        detail: named("role-detail", role),
    });
    view! { <Choices name="role" label=t!("role") choices=choices.collect() initial=initial.to_string() /> }
}

pub fn chosen_role(value: &str) -> Result<Role> {
    value.parse().map_err(|_| Error::invalid("role", Problem::NotAChoice))
}
