use access::NewUser;
use anyhow::Result;
use clap::Subcommand;
use desk::Desk;
use model::Role;
use secrecy::ExposeSecret;
use url::Url;

use super::{listen::DEFAULT_ADDRESS, one_of, operator, stdin::secret_lines};
use crate::http::read_origin;

#[derive(Subcommand)]
pub enum User {
    /// Add a user
    Add {
        name: String,
        #[arg(long, value_parser = one_of::<Role>())]
        role: Role,
        /// Read the password from stdin
        #[arg(long, required = true)]
        password_stdin: bool,
    },
    /// Let a locked-out user back in: enable them, clear their password and second factor, and
    /// print a one-time link
    Recover {
        name: String,
        /// The address that people open, for the link
        #[arg(long, env = "DESK_PUBLIC_URL", value_name = "URL", value_parser = read_origin)]
        public_url: Option<Url>,
    },
    /// Remove the authenticator app of a single sign-on user who has lost it
    ResetApp { name: String },
}

impl User {
    pub async fn run(self, desk: Desk) -> Result<()> {
        match self {
            Self::Add { name, role, .. } => {
                let password = secret_lines("the password", 1)?.concat().into();
                let user =
                    desk.access.add_user(&operator(), NewUser { name, role, password }).await?;
                println!("Added {} as {}.", user.name, user.role);
            }
            Self::ResetApp { name } => {
                desk.access.reset_second_factor(&operator(), &name).await?;
                println!("{name} is signed out, and can set up another authenticator app.");
            }
            Self::Recover { name, public_url } => {
                let link = desk.access.recover_user(&operator(), &name).await?;
                let base =
                    public_url.map_or_else(|| format!("http://{DEFAULT_ADDRESS}"), String::from);
                eprintln!(
                    "{name} can choose a new password through this link, once, until {}:",
                    wording::zoned_minute(link.expires_at)
                );
                let tokens = desk.access.tokens_of(&operator(), &name).await?;
                if tokens.iter().any(|token| !token.has_expired(desk.now())) {
                    eprintln!("(Their API tokens still work. `token list` shows them.)");
                }
                let path = urls::choose_password(link.token.expose_secret());
                println!("{}{path}", base.trim_end_matches('/'));
            }
        }
        Ok(())
    }
}
