use std::net::SocketAddr;

use anyhow::{Context, Result};
use clap::Args;
use sandbox::{Options, Quirks, Sandbox};

use super::listen::{announce, loopback_address, stop_signal};

#[derive(Args)]
pub struct RunSandbox {
    /// Port 0 takes any free one. The first line of output names it
    #[arg(long, env = "DESK_LISTEN", value_name = "ADDR", value_parser = loopback_address,
        default_value_t = Options::default().listen)]
    listen: SocketAddr,
    /// How many fictional customers it holds
    #[arg(long, env = "DESK_CUSTOMERS", value_name = "N", default_value_t = Options::default().customers)]
    customers: usize,
    /// How many fictional sub-resellers it holds. With 0 the partner is not a distributor
    #[arg(long, env = "DESK_SUB_RESELLERS", value_name = "N", default_value_t = 4)]
    sub_resellers: usize,
    /// Bill lines in each month, over all customers
    #[arg(long, env = "DESK_LINES", value_name = "N", default_value_t = Options::default().lines)]
    lines: usize,
    /// The same seed gives the same customers, bills and keys
    #[arg(long, env = "DESK_SEED", value_name = "N", default_value_t = Options::default().seed)]
    seed: u64,
    /// Give less than the vendor's documents promise: two calls a second, an error for a page past
    /// the last, and no remarks in credit history
    #[arg(long, env = "DESK_STRICT")]
    strict: bool,
}

impl RunSandbox {
    pub async fn run(self) -> Result<()> {
        let Self { listen, customers, sub_resellers, lines, seed, strict } = self;
        let stop = stop_signal()?;
        let options = Options {
            listen,
            customers,
            sub_resellers,
            lines,
            seed,
            rate_limits: !super::is_unpaced(),
            quirks: if strict { Quirks::strict() } else { Quirks::default() },
            ..super::sandbox_options()
        };
        let sandbox = Sandbox::start(options).await.context("cannot start the sandbox")?;
        announce(&sandbox.banner());
        stop.await;
        Ok(())
    }
}
