use model::Money;

use crate::prelude::*;

/// The digits past the cents are set apart, which also keeps the decimal points in a column.
pub fn every_digit(money: Money) -> AnyView {
    let mut text = money.unrounded();
    let fine = text.split_off(text.find('.').map_or(text.len(), |point| text.len().min(point + 3)));
    view! { {text} <span class="fine-digits">{fine}</span> }
}
