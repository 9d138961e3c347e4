//! The `reseller-desk` program: its commands, HTTP server and background workers.

mod api;
mod commands;
mod http;
mod workers;

use std::{io::IsTerminal, process::ExitCode};

use clap::Parser;
use tracing_subscriber::EnvFilter;

// The session library warns about every expired cookie.
const DEFAULT_LOG: &str = "info,sqlx=warn,tower_sessions=error,tower_sessions_core=error";

#[tokio::main]
async fn main() -> ExitCode {
    let command_line = commands::CommandLine::parse();
    tracing_subscriber::fmt()
        .with_env_filter(EnvFilter::try_from_env("DESK_LOG").unwrap_or_else(|_| DEFAULT_LOG.into()))
        .with_writer(std::io::stderr)
        .with_ansi(std::io::stderr().is_terminal())
        // Or a log on a full disk would make whatever writes to it panic.
        .log_internal_errors(false)
        .init();
    match command_line.run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {}", commands::describe(&error));
            ExitCode::FAILURE
        }
    }
}
