//! Rules that keep a customer in credit without anyone asking.

mod circumstances;
mod pause;
mod preview;
mod rule;
mod run;
mod set;

pub use pause::Pause;
use pause::PauseSwitch;
pub use preview::{FirstTopUp, RulePreview};
pub use rule::{Hold, Rule, Terms};
pub use set::TypedRule;
