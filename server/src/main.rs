//! The `reseller-desk` program: its commands, HTTP server and background workers.

mod api;
mod commands;
mod http;
mod logs;
mod metrics;
mod workers;

use std::process::ExitCode;

use clap::Parser;

/// glibc's keeps what a password hash or an export has freed, and is slow to free across threads.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

#[tokio::main]
async fn main() -> ExitCode {
    let command_line = commands::CommandLine::parse();
    let log = command_line.log;
    log.start();
    match command_line.run().await {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            log.fatal(&commands::describe(&error));
            ExitCode::FAILURE
        }
    }
}
