//! The log, on stderr.

use std::io::{IsTerminal, stderr};

use clap::{Args, ValueEnum};
use tracing_subscriber::{
    EnvFilter,
    field::MakeExt,
    fmt::{FormatFields, format::debug_fn},
};

// The session library warns about every expired cookie.
const DEFAULT_FILTER: &str = "info,sqlx=warn,tower_sessions=error,tower_sessions_core=error";

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Format {
    Text,
    Json,
}

#[derive(Args, Clone, Copy)]
#[command(next_help_heading = "Log")]
pub struct Log {
    /// How the log is written. json also has a line for each request
    #[arg(
        long,
        global = true,
        env = "DESK_LOG_FORMAT",
        value_name = "FORMAT",
        default_value = "text"
    )]
    log_format: Format,
}

impl Log {
    pub fn start(self) {
        let filter =
            EnvFilter::try_from_env("DESK_LOG").unwrap_or_else(|_| match self.log_format {
                // For a person at a terminal, they would bury the rest.
                Format::Text => format!("{DEFAULT_FILTER},requests=off").into(),
                Format::Json => DEFAULT_FILTER.into(),
            });
        let log = tracing_subscriber::fmt().with_env_filter(filter).with_writer(stderr);
        // Or a log on a full disk would make whatever writes to it panic.
        let log = log.log_internal_errors(false);
        match self.log_format {
            Format::Text => {
                log.with_ansi(stderr().is_terminal()).fmt_fields(fields_on_one_line()).init()
            }
            Format::Json => {
                log.json().flatten_event(true).with_current_span(false).init();
                std::panic::set_hook(Box::new(|panic| tracing::error!("{panic}")));
            }
        }
    }

    /// Says why the program ends.
    pub fn fatal(self, reason: &str) {
        match self.log_format {
            Format::Json if tracing::enabled!(tracing::Level::ERROR) => tracing::error!("{reason}"),
            _ => eprintln!("error: {reason}"),
        }
    }
}

/// A line break in what a vendor or a person wrote must not pass for an entry of its own.
fn fields_on_one_line() -> impl for<'writer> FormatFields<'writer> {
    let fields = debug_fn(|writer, field, value| {
        if field.name() != "message" {
            write!(writer, "{field}=")?;
        }
        format!("{value:?}").chars().try_for_each(|letter| match letter.is_control() {
            true => write!(writer, "{}", letter.escape_debug()),
            false => writer.write_char(letter),
        })
    });
    fields.delimited(" ")
}

#[cfg(test)]
mod tests {
    use std::{io::Read, sync::Arc};

    #[test]
    fn a_line_break_in_a_cause_stays_on_its_line() {
        let (mut written, pipe) = std::io::pipe().unwrap();
        let log = tracing_subscriber::fmt().with_ansi(false).with_writer(Arc::new(pipe));
        let log = log.fmt_fields(super::fields_on_one_line()).finish();
        tracing::subscriber::with_default(log, || {
            tracing::error!(cause = %"no\nINFO signed in", "failed\r");
        });
        let mut text = String::new();
        written.read_to_string(&mut text).unwrap();
        assert!(text.ends_with(": failed\\r cause=no\\nINFO signed in\n"), "{text}");
    }
}
