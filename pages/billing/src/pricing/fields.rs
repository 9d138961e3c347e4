//! The fields that each kind of price has of its own.

use billing::pricing::{Basis, Direction, Recurrence, TierKind, TypedPrice};
use platform_pages::{
    prelude::*,
    ui::{after_blank, options},
};
use strum::IntoEnumIterator;

use crate::currency_choices;

pub fn rule_fields(typed: TypedPrice, products: Vec<(String, String)>) -> AnyView {
    let products = after_blank(t!("price-all-products"), products);
    let (bases, directions) =
        (Choice::each("basis", Basis::iter()), options("rule-direction", Direction::iter()));
    let tiers = tier_fields(typed.clone());
    view! {
        <Select name=TypedPrice::PRODUCT label=t!("price-product") choices=products initial=typed.product />
        <Choices name=TypedPrice::BASIS label=t!("price-basis") choices=bases initial=typed.basis />
        <div class="pair">
            <Select name=TypedPrice::DIRECTION label=t!("price-rule-direction") choices=directions initial=typed.direction />
            <TextField name=TypedPrice::SIZE label=t!("price-percent") initial=typed.size inputmode="decimal" />
        </div>
        {tiers}
    }
}

fn tier_fields(mut typed: TypedPrice) -> AnyView {
    let draft = Draft::current();
    let is_typed = |name: &&str| draft.value(name).is_some_and(|value| !value.is_empty());
    let is_open =
        !typed.above_1.is_empty() || TypedPrice::STEP_FIELDS.iter().flatten().any(is_typed);
    let steps = TypedPrice::STEP_FIELDS.into_iter().zip(typed.steps()).zip(1_usize..);
    let steps = steps.map(|(([above_name, percent_name], [above, percent]), number)| {
        view! {
            <TextField name=above_name label=t!("tier-above", number = number) initial=above.clone() inputmode="decimal" />
            <TextField name=percent_name label=t!("tier-percent", number = number) initial=percent.clone() />
        }
    });
    let (steps, kinds) = (steps.collect_view(), Choice::each("tier-kind", TierKind::iter()));
    view! {
        <details class="more-fields" open=is_open>
            <summary>{t!("tiers")}</summary>
            <p class="muted">{t!("tiers-hint")}</p>
            <Choices name=TypedPrice::TIER_KIND label=t!("tiers-kind") choices=kinds initial=typed.tier_kind />
            {currency(typed.currency)}
            <div class="pair">{steps}</div>
        </details>
    }
}

pub fn item_fields(typed: TypedPrice) -> AnyView {
    let units = after_blank(t!("price-unit-percent"), currency_choices());
    let (recurrences, directions) = (
        Choice::each("recurrence", Recurrence::iter()),
        options("item-direction", Direction::iter()),
    );
    let draft = Draft::current();
    let is_open = [(TypedPrice::FLOOR, &typed.floor), (TypedPrice::CAP, &typed.cap)]
        .iter()
        .any(|(name, stored)| !draft.value(name).unwrap_or((*stored).clone()).is_empty());
    view! {
        <TextField name=TypedPrice::DESCRIPTION label=t!("description") initial=typed.description hint=t!("price-description-hint") />
        <Select name=TypedPrice::DIRECTION label=t!("price-item-direction") choices=directions initial=typed.direction />
        <div class="pair">
            <TextField name=TypedPrice::SIZE label=t!("price-size") initial=typed.size inputmode="decimal" />
            <Select name=TypedPrice::UNIT label=t!("price-unit") choices=units initial=typed.unit />
        </div>
        <details class="more-fields" open=is_open>
            <summary>{t!("price-bounds")}</summary>
            <div class="pair">
                <TextField name=TypedPrice::FLOOR label=t!("price-floor") initial=typed.floor inputmode="decimal" />
                <TextField name=TypedPrice::CAP label=t!("price-cap") initial=typed.cap inputmode="decimal" />
            </div>
            {currency(typed.currency)}
        </details>
        <Choices name=TypedPrice::RECURRENCE label=t!("price-recurrence") choices=recurrences initial=typed.recurrence />
    }
}

pub fn minimum_fields(typed: TypedPrice) -> AnyView {
    view! {
        <div class="pair">
            <TextField name=TypedPrice::SIZE label=t!("amount") hint=t!("price-minimum-hint") initial=typed.size inputmode="decimal" />
            {currency(typed.currency)}
        </div>
    }
}

fn currency(initial: String) -> AnyView {
    view! { <Select name=TypedPrice::CURRENCY label=t!("currency") choices=currency_choices() initial /> }
}
