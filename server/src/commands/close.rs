use anyhow::{Result, bail, ensure};
use billing::{
    companies::Account,
    invoices::{Checklist, Heading, Invoice, Review},
};
use clap::Args;
use desk::Settings;
use futures::FutureExt;
use model::Month;

use super::{listen::stop_signal, operator, parsed, printing::Printing};

#[derive(Args)]
pub struct Close {
    /// Only the companies that have an account there [default: all]
    #[arg(long, value_name = "NAME")]
    connection: Option<String>,
    #[arg(long, value_name = "YYYY-MM", value_parser = parsed::<Month>)]
    month: Month,
    /// The date that the invoices bear, from the month's last day on [default: today]
    #[arg(long, value_name = "YYYY-MM-DD", default_value = "", hide_default_value = true)]
    date: String,
    #[command(flatten)]
    printing: Printing,
}

impl Close {
    /// Prints a line for each invoice as it is issued: number, first account, total and currency.
    pub async fn run(self, settings: Settings) -> Result<()> {
        let Self { connection, month, date, printing } = self;
        let desk = super::open(Settings { fonts: printing.printer()?.fonts, ..settings }).await?;
        // As it is stored, whatever the case in which it was typed.
        let connection = match connection {
            Some(name) => Some(desk.connections.connection(&operator(), &name).await?.name),
            None => None,
        };
        let only = connection.as_deref();
        let mut closing = desk.billing.begin_close(&operator(), only, month, &date).await?;
        // Heeded only between transactions, so that all that was issued has been printed.
        let (mut interruption, mut count) = (std::pin::pin!(stop_signal()?), 0);
        while (&mut interruption).now_or_never().is_none() {
            let Some(issued) = closing.issue_more().await? else {
                eprintln!("invoices issued for {month}: {count}");
                return report_what_is_left(
                    desk.billing.checklist(&operator(), only, month).await?,
                    month,
                );
            };
            for Invoice { heading: Heading { number, total, .. }, content } in &issued {
                let first = content
                    .accounts
                    .iter()
                    .find(|one| only.is_none_or(|name| one.connection == name));
                let account = first.map_or("", |account| &account.id);
                println!("{number}\t{account}\t{}\t{}", total.exact(), total.currency);
            }
            count += issued.len();
        }
        closing.stop().await?;
        bail!("interrupted after {count} invoices. Close {month} again to issue the rest")
    }
}

fn report_what_is_left(
    Checklist { hindrances, drafts, changes, unreadable, .. }: Checklist,
    month: Month,
) -> Result<()> {
    for change in changes.iter().filter(|change| change.review == Review::Waiting) {
        let (id, name, month) = (&change.account.id, &change.account.name, change.month);
        eprintln!(
            "the bill of {id} {name:?} for {month} has changed greatly, and that waits for an approver"
        );
    }
    for Account { id, name, .. } in &unreadable {
        eprintln!("{id} {name:?} left before their bill was read, so it is on no invoice");
    }
    for draft in &drafts {
        let why = Vec::from_iter(
            draft.obstacles.iter().copied().map(wording::invoices::describe_obstacle),
        );
        let why = if why.is_empty() { "Changed meanwhile".to_owned() } else { why.join("; ") };
        let doubted = draft.doubts.iter().map(|(account, _)| account);
        let account = doubted.chain(&draft.accounts).next().map_or("", |account| &account.id);
        eprintln!("not issued to {account} {:?}: {why}", draft.name);
    }
    let why = Vec::from_iter(hindrances.into_iter().map(wording::invoices::describe_hindrance));
    ensure!(
        drafts.is_empty() && unreadable.is_empty() && why.is_empty(),
        "{month} is not fully closed. {}",
        why.join(" ")
    );
    Ok(())
}
