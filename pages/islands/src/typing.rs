use std::time::Duration;

use leptos::prelude::*;

const PAUSE: Duration = Duration::from_millis(150);

/// One of a field's keystrokes. What is fetched for it is of use only while it is the latest.
#[derive(Clone, Copy)]
pub struct Keystroke {
    count: StoredValue<u32>,
    number: u32,
}

impl Keystroke {
    /// Counts one more, and acts on it unless another follows at once.
    pub fn after_pause(count: StoredValue<u32>, act: impl FnOnce(Self) + 'static) {
        count.update_value(|count| *count = count.wrapping_add(1));
        let keystroke = Self { count, number: count.get_value() };
        let paused = move || {
            if keystroke.is_latest() {
                act(keystroke);
            }
        };
        set_timeout(paused, PAUSE);
    }

    pub fn is_latest(self) -> bool {
        self.count.get_value() == self.number
    }
}
