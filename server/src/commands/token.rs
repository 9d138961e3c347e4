use access::NewToken;
use anyhow::Result;
use clap::{Subcommand, value_parser};
use desk::Desk;

use super::operator;

#[derive(Subcommand)]
pub enum Token {
    /// Print a new token that acts with this user's role. It cannot be shown again
    Create {
        user: String,
        /// What it is for
        #[arg(long, default_value = "", hide_default_value = true)]
        name: String,
        /// How long it lasts
        #[arg(long, value_name = "N", default_value_t = NewToken::USUAL_DAYS,
            value_parser = value_parser!(u16).range(1..=i64::from(NewToken::MAX_DAYS)))]
        days: u16,
        /// Let it read and change nothing
        #[arg(long)]
        read_only: bool,
    },
    /// Print a user's tokens, one on each line: id, expiry, rights and name
    List { user: String },
    /// Stop a token from working
    Revoke {
        /// As `token list` shows it
        id: i64,
    },
}

impl Token {
    pub async fn run(self, desk: Desk) -> Result<()> {
        match self {
            Self::Create { user, name, days, read_only } => {
                let new = NewToken { name, days: days.to_string(), is_read_only: read_only };
                println!("{}", desk.access.create_token(&operator(), &user, new).await?);
            }
            Self::List { user } => {
                for token in desk.access.tokens_of(&operator(), &user).await? {
                    let rights = if token.is_read_only { "read-only" } else { "read-write" };
                    println!("{}\t{:.0}\t{rights}\t{}", token.id, token.expires_at, token.name);
                }
            }
            Self::Revoke { id } => {
                let token = desk.access.revoke_token(&operator(), id).await?;
                println!("Revoked token {id} of {}.", token.user);
            }
        }
        Ok(())
    }
}
