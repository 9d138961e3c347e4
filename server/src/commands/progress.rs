//! Progress on stderr: lines that update in place on a terminal, and a line now and then in a log.

use std::{cell::Cell, time::Duration};

use connections::runs::Progress;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};

const LOOK_EVERY: Duration = Duration::from_secs(1);
const LOOKS_PER_LOGGED_LINE: u32 = 15;

#[derive(Default)]
pub struct ProgressLines(MultiProgress);

pub struct ProgressLine {
    label: String,
    bar: ProgressBar,
    looks: Cell<u32>,
    has_estimated: Cell<bool>,
}

impl ProgressLines {
    pub fn start(&self, label: String) -> ProgressLine {
        let style = ProgressStyle::with_template("{wide_msg}");
        let bar = ProgressBar::no_length()
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
            .with_finish(ProgressFinish::AndClear);
        let line = ProgressLine {
            label,
            bar: self.0.add(bar),
            looks: Cell::new(0),
            has_estimated: Cell::new(false),
        };
        line.say(format!("{}…", line.label), true);
        line
    }

    /// Prints without tearing the lines that are updating.
    pub fn aside(&self, print: impl FnOnce()) {
        self.0.suspend(print);
    }
}

impl ProgressLine {
    pub async fn pause(&self) {
        tokio::time::sleep(LOOK_EVERY).await;
    }

    pub fn show(&self, progress: Progress) {
        if progress.total > 0 {
            let looks = self.looks.replace(self.looks.get() + 1);
            let words = format!("{}: {}", self.label, wording::describe_progress(progress));
            let is_first_estimate =
                progress.time_left.is_some() && !self.has_estimated.replace(true);
            self.say(words, is_first_estimate || looks % LOOKS_PER_LOGGED_LINE == 1);
        }
    }

    fn say(&self, words: String, is_worth_logging: bool) {
        if self.bar.is_hidden() && is_worth_logging {
            eprintln!("{words}");
        }
        self.bar.set_message(words);
    }
}
