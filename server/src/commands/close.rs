use anyhow::{Result, bail, ensure};
use billing::statements::{Checklist, Review};
use clap::Args;
use desk::Settings;
use futures::FutureExt;
use model::Month;

use super::{listen::stop_signal, operator, parsed, printing::Printing};

#[derive(Args)]
pub struct Close {
    #[arg(long, value_name = "NAME")]
    connection: String,
    #[arg(long, value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    month: Month,
    #[command(flatten)]
    printing: Printing,
}

impl Close {
    /// Prints a line for each statement as it is issued: number, UIN, total and currency.
    pub async fn run(self, settings: Settings) -> Result<()> {
        let Self { connection, month, printing } = self;
        let desk = super::open(Settings { fonts: printing.printer()?.fonts, ..settings }).await?;
        let mut closing = desk.billing.begin_close(&operator(), &connection, month).await?;
        // Heeded only between transactions, so that all that was issued has been printed.
        let (mut interruption, mut count) = (std::pin::pin!(stop_signal()?), 0);
        while (&mut interruption).now_or_never().is_none() {
            let Some(issued) = closing.issue_more().await? else {
                eprintln!("{connection}: statements issued for {month}: {count}");
                return report_what_is_left(
                    desk.billing.checklist(&operator(), &connection, month).await?,
                    month,
                );
            };
            for one in &issued {
                println!(
                    "{}\t{}\t{}\t{}",
                    one.number,
                    one.uin,
                    one.total.exact(),
                    one.total.currency
                );
            }
            count += issued.len();
        }
        closing.stop().await?;
        bail!("interrupted after {count} statements. Close {month} again to issue the rest")
    }
}

fn report_what_is_left(
    Checklist { hindrances, drafts, changes, unreadable, .. }: Checklist,
    month: Month,
) -> Result<()> {
    for change in changes.iter().filter(|change| change.review == Review::Waiting) {
        let (uin, name, month) = (change.uin, &change.name, change.month);
        eprintln!(
            "the bill of {uin} {name:?} for {month} has changed greatly, and that waits for an approver"
        );
    }
    for name in &unreadable {
        eprintln!("{name:?} left before their bill was read, so it is on no statement");
    }
    for draft in &drafts {
        let why = Vec::from_iter(
            draft.obstacles.iter().copied().map(wording::statements::describe_obstacle),
        );
        let why = if why.is_empty() { "Changed meanwhile".to_owned() } else { why.join("; ") };
        eprintln!("not issued to {} {:?}: {why}", draft.uin, draft.name);
    }
    let why = Vec::from_iter(hindrances.into_iter().map(wording::statements::describe_hindrance));
    ensure!(
        drafts.is_empty() && unreadable.is_empty() && why.is_empty(),
        "{month} is not fully closed. {}",
        why.join(" ")
    );
    Ok(())
}
