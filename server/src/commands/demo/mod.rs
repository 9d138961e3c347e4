//! The `demo` command, and the fictional data that it shows.

mod bills;
mod close;
mod companies;
mod control;
mod data;
mod partner;

use std::{env, net::SocketAddr};

use anyhow::{Context, Result};
use clap::Args;
use desk::{Desk, Settings};
use platform::random_token;
use sandbox::{Options, Sandbox};

use super::{
    listen::{DEFAULT_ADDRESS, announce, bind, loopback_address, stop_signal},
    printing::Printing,
};
use crate::http::{Edge, Server};

const PASSWORD_VARIABLE: &str = "DESK_DEMO_PASSWORD";
/// Few enough that even an unoptimised build is full within seconds.
const LINES_A_MONTH: usize = 1800;
const SUB_RESELLERS: usize = 5;

#[derive(Args)]
#[command(after_help = "DESK_DEMO_PASSWORD sets the password. The storage settings are not used.")]
pub struct Demo {
    /// A loopback address and port to serve on
    #[arg(long, env = "DESK_LISTEN", value_name = "ADDR", value_parser = loopback_address,
        default_value = DEFAULT_ADDRESS)]
    listen: SocketAddr,
    #[command(flatten)]
    printing: Printing,
}

impl Demo {
    pub async fn run(self) -> Result<()> {
        let printer = self.printing.printer()?;
        let (stop, listener) = (stop_signal()?, bind(self.listen).await?);
        let folder = tempfile::Builder::new().prefix("reseller-desk-demo-").tempdir()?;
        let options = Options {
            lines: LINES_A_MONTH,
            sub_resellers: SUB_RESELLERS,
            rate_limits: false,
            ..super::sandbox_options()
        };
        let sandbox = Sandbox::start(options).await?;
        let desk =
            Desk::open(Settings { fonts: printer.fonts.clone(), ..data::settings(folder.path()) })
                .await?;

        let password =
            env::var(PASSWORD_VARIABLE).unwrap_or_else(|_| random_token()[..16].to_owned());
        data::add_users(&desk, &password).await.context(PASSWORD_VARIABLE)?;
        eprintln!("Reading the fictional customers and their bills…");
        data::fill(&desk, &sandbox, folder.path(), &password).await?;

        announce(&format!("Reseller Desk demo: http://{}", listener.local_addr()?));
        announce("Users: admin, approver, finance, viewer");
        announce(&format!("Password: {password}"));
        eprintln!("Ctrl-C stops it and deletes its data.");
        let edge = Edge::default();
        Server {
            desk,
            listener,
            metrics_listener: None,
            edge,
            provider: None,
            printer,
            is_demo: true,
        }
        .run(stop)
        .await
    }
}
