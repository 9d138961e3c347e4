use anyhow::{Result, ensure};
use clap::Args;
use desk::{Desk, access::Actor, bills::Dimension, customers::CustomerQuery, sync::Part};
use model::Month;

use super::{describe_desk_error, operator, parsed};

#[derive(Args)]
pub struct RunSync {
    /// Only this connection [default: all]
    #[arg(long, value_name = "NAME")]
    connection: Option<String>,
    /// A month of bills; may be repeated [default: those not yet closed]
    #[arg(long = "month", value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    months: Vec<Month>,
}

struct Job<'a> {
    desk: &'a Desk,
    actor: &'a Actor,
    connection: &'a str,
}

impl RunSync {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let actor = operator();
        let connections = match &self.connection {
            Some(name) => vec![desk.connection(&actor, name).await?],
            None => desk.connections(&actor).await?,
        };
        if connections.is_empty() {
            eprintln!("There is no connection to sync. Add one with `connection add`.");
        }
        let months =
            if self.months.is_empty() { Month::still_open(desk.now()) } else { self.months };
        let mut is_complete = true;
        for connection in &connections {
            let job = Job { desk: &desk, actor: &actor, connection: &connection.name };
            is_complete &= job.sync(&months).await?;
        }
        ensure!(is_complete, "the sync is incomplete; what was read has been kept");
        Ok(())
    }
}

impl Job<'_> {
    /// Returns whether everything was read.
    async fn sync(&self, months: &[Month]) -> Result<bool> {
        let Self { desk, actor, connection } = self;
        if !self.read(Part::Customers).await {
            println!("{connection}: customers: incomplete");
            return Ok(false);
        }
        let count = desk.customers(actor, connection, &CustomerQuery::default()).await?.total;
        println!("{connection}: customers: {count}");
        // The vendor limits each action apart, so histories cost no extra time.
        let (histories, bills) = tokio::join!(self.read(Part::Histories), self.sync_months(months));
        Ok(histories & bills?)
    }

    async fn sync_months(&self, months: &[Month]) -> Result<bool> {
        let Self { desk, actor, connection } = self;
        let mut are_complete = true;
        for &month in months {
            let was_read = self.read(Part::Bills(month)).await;
            let summary =
                desk.bill_summary(actor, connection, month, None, Dimension::Product).await?;
            let is_complete = was_read && summary.coverage.is_complete();
            let totals: Vec<String> = summary.totals().iter().map(ToString::to_string).collect();
            let result = match totals.as_slice() {
                _ if !is_complete => "incomplete".to_owned(),
                [] => "no charges".to_owned(),
                totals => totals.join(" + "),
            };
            println!("{connection}: {}: {result}", Part::Bills(month));
            are_complete &= is_complete;
        }
        Ok(are_complete)
    }

    async fn read(&self, part: Part) -> bool {
        let Self { desk, actor, connection } = self;
        eprintln!("{connection}: reading {part}…");
        let outcome = desk.sync(actor, connection, part).await;
        if let Err(error) = &outcome {
            eprintln!("{connection}: {part}: {}", describe_desk_error(error));
        }
        outcome.is_ok()
    }
}
