use anyhow::Result;
use clap::Subcommand;
use desk::Desk;

use super::operator;

#[derive(Subcommand)]
pub enum Token {
    /// Print a new token that acts with this user's role. It cannot be shown again
    Create { user: String },
}

impl Token {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let Self::Create { user } = self;
        println!("{}", desk.create_token(&operator(), &user).await?);
        Ok(())
    }
}
