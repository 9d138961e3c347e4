use anyhow::{Result, ensure};
use clap::Args;
use desk::{Desk, statements::Closed};
use model::Month;

use super::{operator, parsed};

#[derive(Args)]
pub struct Close {
    #[arg(long, value_name = "NAME")]
    connection: String,
    #[arg(long, value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    month: Month,
}

impl Close {
    /// Prints a line for each statement that it issues: number, UIN, total and currency.
    pub async fn run(self, desk: Desk) -> Result<()> {
        let Self { connection, month } = self;
        let Closed { issued, hindrances, left, unreadable } =
            desk.close_month(&operator(), &connection, month, None).await?;
        for one in &issued {
            println!("{}\t{}\t{}\t{}", one.number, one.uin, one.total.exact(), one.total.currency);
        }
        eprintln!("{connection}: statements issued for {month}: {}", issued.len());
        for name in unreadable {
            eprintln!("{name:?} left before their bill was read, so it is on no statement");
        }
        for draft in &left {
            let why = Vec::from_iter(draft.obstacles.iter().copied().map(app::describe_obstacle));
            let why = if why.is_empty() { "Changed meanwhile".to_owned() } else { why.join("; ") };
            eprintln!("not issued to {} {:?}: {why}", draft.uin, draft.name);
        }
        let why = Vec::from_iter(hindrances.into_iter().map(app::describe_hindrance));
        ensure!(
            left.is_empty() && why.is_empty(),
            "{month} is not fully closed. {}",
            why.join(" ")
        );
        Ok(())
    }
}
