//! The command line. Results go to stdout; progress and errors go to stderr.

mod audit;
mod backup;
mod close;
mod connection;
mod demo;
mod export;
mod import;
mod listen;
mod master_key;
mod outbound;
mod printing;
mod progress;
mod sandbox;
mod serve;
mod sign_in;
mod stdin;
mod sync;
mod token;
mod user;

use std::{env, path::PathBuf, str::FromStr, sync::Arc};

use access::Actor;
use anyhow::Result;
use clap::{
    Args, Parser, Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use desk::{Desk, Settings};
use model::Problem;
use platform::Clock;
use strum::VariantArray;

/// For the benchmark and tests, which could not load their data at the vendor's pace. Set to `true`, it
/// lifts the rate limits of the desk and of the sandbox.
const UNPACED_VARIABLE: &str = "DESK_TEST_UNPACED";
/// For tests, which must not depend on the day that they run on. It moves the clock of the desk and
/// of the sandbox by this many seconds.
const CLOCK_VARIABLE: &str = "DESK_TEST_SECONDS_AHEAD";

/// A dashboard for a cloud reseller's finance staff.
#[derive(Parser)]
#[command(name = "reseller-desk", version)]
pub struct CommandLine {
    #[command(flatten)]
    storage: Storage,
    #[command(flatten)]
    outbound: outbound::Outbound,
    #[command(flatten)]
    pub log: crate::logs::Log,
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Try the desk on fictional data, in a throwaway folder
    Demo(demo::Demo),
    /// Serve the pages and the API, and keep the mirror fresh
    Serve(Box<serve::Serve>),
    /// Imitate the vendor on a loopback port
    Sandbox(sandbox::RunSandbox),
    /// Manage the people who may sign in
    #[command(subcommand)]
    User(user::User),
    /// Manage API tokens
    #[command(subcommand)]
    Token(token::Token),
    /// Manage vendor accounts
    #[command(subcommand)]
    Connection(connection::Connection),
    /// Read customers and bills from the vendor, to the end
    Sync(sync::RunSync),
    /// Issue a month's invoices, but for those that something holds up
    Close(close::Close),
    /// Read a table of changes
    #[command(subcommand)]
    Import(import::Import),
    /// Write data to a file
    #[command(subcommand)]
    Export(export::Export),
    /// Check the audit log
    #[command(subcommand)]
    Audit(audit::Audit),
    /// Write all data, but not the master key, to one file
    Backup(backup::Backup),
    /// Check a backup, and replace all data with it
    Restore(backup::Restore),
    /// Say what happened after a backup that was restored into an empty database
    ConfirmRestore(backup::ConfirmRestore),
    /// Copy the SQLite database into an empty PostgreSQL, and retire it
    CopyToPostgres,
    /// Change the key that encrypts the stored secrets
    #[command(subcommand)]
    MasterKey(master_key::MasterKey),
    /// List the routes, for the tests that must cover each
    #[command(hide = true)]
    Routes,
}

#[derive(Args)]
#[command(next_help_heading = "Storage")]
struct Storage {
    /// Holds the SQLite database and the master key
    #[arg(
        long,
        global = true,
        env = "DESK_DATA_DIR",
        value_name = "DIR",
        default_value = "desk-data"
    )]
    data_dir: PathBuf,
    /// A PostgreSQL database to use instead of SQLite
    #[arg(
        long,
        global = true,
        env = "DESK_DATABASE_URL",
        value_name = "URL",
        hide_env_values = true
    )]
    database_url: Option<String>,
}

impl CommandLine {
    pub async fn run(self) -> Result<()> {
        self.outbound.apply()?;
        match self.command {
            Command::Demo(demo) => demo.run().await,
            Command::Routes => {
                crate::http::routes().iter().for_each(|(method, path)| println!("{method} {path}"));
                Ok(())
            }
            Command::Sandbox(sandbox) => sandbox.run().await,
            Command::Serve(serve) => serve.run(self.storage.settings()).await,
            Command::User(user) => user.run(self.storage.open().await?).await,
            Command::Token(token) => token.run(self.storage.open().await?).await,
            Command::Connection(connection) => connection.run(self.storage.open().await?).await,
            Command::Close(close) => close.run(self.storage.settings()).await,
            Command::Import(import) => import.run(self.storage.open().await?).await,
            Command::Export(export) => export.run(self.storage.open().await?).await,
            Command::Audit(audit) => audit.run(self.storage.open().await?).await,
            Command::Backup(backup) => backup.run(self.storage.open().await?).await,
            Command::Restore(restore) => restore.run(self.storage).await,
            Command::ConfirmRestore(confirm) => confirm.run(self.storage.open().await?).await,
            Command::CopyToPostgres => backup::copy_to_postgres(self.storage).await,
            Command::MasterKey(key) => key.run(self.storage.open_quietly().await?).await,
            Command::Sync(sync) => sync.run(self.storage.open().await?).await,
        }
    }
}

impl Storage {
    fn settings(self) -> Settings {
        let database_url = self.database_url.filter(|url| !url.is_empty()).map(Into::into);
        let keep_vendor_rate_limits = !is_unpaced();
        let usual = Settings::new(self.data_dir);
        Settings { database_url, keep_vendor_rate_limits, clock: clock(), ..usual }
    }

    async fn open(self) -> platform::Result<Desk> {
        open(self.settings()).await
    }

    async fn open_quietly(self) -> platform::Result<Desk> {
        Desk::open(self.settings()).await
    }
}

/// Without the right master key it only warns, since all but the secrets still opens.
async fn open(settings: Settings) -> platform::Result<Desk> {
    let desk = Desk::open(settings).await?;
    if let Err(error) = desk.check_master_key().await {
        tracing::warn!("{error}");
    }
    Ok(desk)
}

fn one_of<T>() -> impl TypedValueParser<Value = T>
where
    T: VariantArray + FromStr<Err = strum::ParseError> + Clone + Send + Sync,
    &'static T: Into<&'static str>,
{
    PossibleValuesParser::new(T::VARIANTS.iter().map(Into::<&str>::into))
        .try_map(|name| name.parse())
}

/// Reads an argument, or says in words what is wrong with it.
fn parsed<T: FromStr<Err = Problem>>(text: &str) -> Result<T, String> {
    text.parse().map_err(wording::explain_problem)
}

fn clock() -> Clock {
    let seconds = env::var(CLOCK_VARIABLE).ok().and_then(|seconds| seconds.parse().ok());
    seconds.map_or_else(Clock::system, Clock::ahead_by)
}

fn sandbox_options() -> ::sandbox::Options {
    let clock = clock();
    ::sandbox::Options { now: Arc::new(move || clock.now()), ..::sandbox::Options::default() }
}

fn is_unpaced() -> bool {
    env::var(UNPACED_VARIABLE).is_ok_and(|value| value == "true")
}

/// Whoever runs the command, as the audit log will name them.
fn operator() -> Actor {
    let name = ["SUDO_USER", "USER", "USERNAME"].into_iter().find_map(|name| env::var(name).ok());
    Actor::command_line(name.as_deref().unwrap_or("operator"))
}

/// An error and its causes. Unlike a page, this includes the details of an internal one.
pub fn describe(error: &anyhow::Error) -> String {
    let mut parts = Vec::new();
    for cause in error.chain() {
        match cause.downcast_ref() {
            None => parts.push(cause.to_string()),
            Some(desk_error) => {
                parts.push(describe_desk_error(desk_error));
                break;
            }
        }
    }
    parts.join(": ")
}

fn describe_desk_error(error: &platform::Error) -> String {
    match error {
        platform::Error::Internal(_) => error.to_string(),
        _ => wording::explain(error),
    }
}
