use access::Actor;
use anyhow::{Result, ensure};
use clap::Args;
use connections::{
    Feature,
    runs::{Part, SyncKind},
};
use customers::CustomerQuery;
use desk::Desk;
use model::{Money, Month};
use tokio::sync::mpsc;
use usage::bills::{BillStatus, Coverage, CustomerStatus, Dimension, LateChange};

use super::{describe_desk_error, operator, parsed, progress::ProgressLines};

#[derive(Args)]
pub struct RunSync {
    /// Only this connection [default: all]
    #[arg(long, value_name = "NAME")]
    connection: Option<String>,
    /// A month of bills and cost; may be repeated [default: those not yet closed]
    #[arg(long = "month", value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    months: Vec<Month>,
}

struct Job<'a> {
    desk: &'a Desk,
    actor: &'a Actor,
    connection: &'a str,
    progress: &'a ProgressLines,
}

impl RunSync {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let (actor, progress) = (operator(), ProgressLines::default());
        for month in &self.months {
            month.check_begun(desk.now()).map_err(platform::Error::Refused)?;
        }
        let mut connections = match &self.connection {
            Some(name) => vec![desk.connections.connection(&actor, name).await?],
            None => desk
                .connections
                .connections(&actor)
                .await?
                .into_iter()
                .filter(|one| !one.is_archived)
                .collect(),
        };
        connections.retain(|connection| {
            let is_mirrored = connection.kind.supports(Feature::Reselling);
            if !is_mirrored {
                eprintln!(
                    "{}: skipped, because its pages read the vendor directly",
                    connection.name
                );
            }
            is_mirrored
        });
        if connections.is_empty() {
            eprintln!("There is no connection to sync. Add one with `connection add`.");
        }
        let months =
            if self.months.is_empty() { Month::still_open(desk.now()) } else { self.months };
        let mut is_complete = true;
        for connection in &connections {
            let job = Job {
                desk: &desk,
                actor: &actor,
                connection: &connection.name,
                progress: &progress,
            };
            is_complete &= job.sync(&months).await?;
        }
        // There may be no server to clear away what an interrupted sync left.
        desk.sweep().await?;
        ensure!(is_complete, "the sync is incomplete; what was read has been kept");
        Ok(())
    }
}

impl Job<'_> {
    /// Returns whether everything was read.
    async fn sync(&self, months: &[Month]) -> Result<bool> {
        let Self { desk, actor, connection, .. } = self;
        if !self.read(Part::Customers).await {
            println!("{connection}: customers: incomplete");
            if let Some(other) = desk.connections.connection(actor, connection).await?.twin_of {
                eprintln!("{connection}: it is the same vendor account as {other}");
            }
            return Ok(false);
        }
        let count =
            desk.customers.customers(actor, connection, &CustomerQuery::default()).await?.total;
        println!("{connection}: customers: {count}");

        // The vendor limits each action apart, so one month is checked while the next is read.
        let (to_check, mut read_months) = mpsc::unbounded_channel();
        let lines = async move {
            for &month in months {
                let _ = to_check.send((month, self.read(Part::Bills(month)).await));
            }
        };
        let checks = async {
            let mut are_complete = true;
            while let Some((month, was_read)) = read_months.recv().await {
                let was_checked = self.read(Part::Checks(month)).await;
                are_complete &= self.report(month, was_read).await? && was_checked;
            }
            anyhow::Ok(are_complete)
        };
        let (histories, (), bills, costs) = tokio::join!(
            self.read(Part::Histories),
            lines,
            checks,
            Box::pin(self.read_costs(months))
        );
        Ok(histories & bills? & costs)
    }

    /// A key may be kept from the cost on purpose, which leaves the sync complete.
    async fn read_costs(&self, months: &[Month]) -> bool {
        let mut are_complete = true;
        for &month in months {
            match self.try_to_read(Part::Costs(month)).await {
                Err(platform::Error::Vendor(failure)) if SyncKind::Costs.is_withheld(&failure) => {
                    break;
                }
                outcome => are_complete &= outcome.is_ok(),
            }
        }
        are_complete
    }

    /// After the checks, which can find lines that have changed. Returns whether it is complete.
    async fn report(&self, month: Month, was_read: bool) -> Result<bool> {
        let Self { desk, actor, connection, progress } = self;
        let summary =
            desk.usage.bill_summary(actor, connection, month, None, Dimension::Payment).await?;
        let is_complete = was_read && summary.coverage.is_complete();
        let result = match summary.totals().as_slice() {
            _ if !is_complete => "incomplete".to_owned(),
            [] => "no charges".to_owned(),
            totals => sum_of(totals),
        };
        let label = format!("{connection}: {}", Part::Bills(month));
        progress.aside(|| println!("{label}: {result}"));

        let statuses = desk.usage.bill_statuses(actor, connection, month, None).await?;
        let mut remarks: Vec<String> = statuses.iter().filter_map(trouble_with).collect();
        let late =
            LateChange::net(&desk.usage.late_bill_changes(actor, connection, month, None).await?)?;
        remarks.extend(
            (!late.is_empty()).then(|| format!("changed by {} after it closed", sum_of(&late))),
        );
        remarks.push(standing(summary.coverage));
        progress.aside(|| remarks.iter().for_each(|remark| eprintln!("{label}: {remark}")));
        Ok(is_complete)
    }

    async fn read(&self, part: Part) -> bool {
        self.try_to_read(part).await.is_ok()
    }

    /// Shows its progress, and says why if it fails.
    async fn try_to_read(&self, part: Part) -> platform::Result<()> {
        let Self { desk, actor, connection, progress } = self;
        let line = progress.start(format!("{connection}: reading {part}"));
        let watch = async {
            loop {
                line.pause().await;
                let running = desk
                    .connections
                    .freshness(actor, connection, part)
                    .await
                    .map(|run| run.running);
                if let Ok(Some(running)) = running {
                    line.show(running);
                }
            }
        };
        let outcome = tokio::select! {
            outcome = desk.sync(actor, connection, part) => outcome,
            never = watch => never,
        };
        drop(line);
        if let Err(error) = &outcome {
            progress.aside(|| eprintln!("{connection}: {part}: {}", describe_desk_error(error)));
        }
        outcome
    }
}

fn trouble_with(bill: &CustomerStatus) -> Option<String> {
    let CustomerStatus { uin, status, difference, failure, .. } = bill;
    match status {
        BillStatus::Differs => Some(format!(
            "the vendor's total for {uin} differs by {}",
            difference.as_ref()?.unrounded()
        )),
        BillStatus::Incomplete => Some(format!("{uin} could not be read: {}", failure.as_ref()?)),
        BillStatus::Unchecked => Some(format!("{uin} could not be checked: {}", failure.as_ref()?)),
        BillStatus::Matched => None,
    }
}

fn standing(coverage: Coverage) -> String {
    let mut words =
        format!("{} of {} match the vendor's total", coverage.matched, coverage.expected);
    let others = [
        (BillStatus::Differs, "differing"),
        (BillStatus::Unchecked, "not checked"),
        (BillStatus::Incomplete, "incomplete"),
    ];
    for (status, state) in others.into_iter().filter(|&(status, _)| coverage.count(status) > 0) {
        words += &format!(", {} {state}", coverage.count(status));
    }
    words
}

fn sum_of(amounts: &[Money]) -> String {
    amounts.iter().map(ToString::to_string).collect::<Vec<_>>().join(" + ")
}
