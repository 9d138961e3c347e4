use anyhow::Result;
use clap::{
    Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use desk::{Desk, access::NewUser};
use model::Role;
use strum::VariantArray;

use super::{operator, stdin::secret_lines};

#[derive(Subcommand)]
pub enum User {
    /// Add a user
    Add {
        name: String,
        #[arg(long, value_parser = roles())]
        role: Role,
        /// Read the password from stdin
        #[arg(long, required = true)]
        password_stdin: bool,
    },
}

fn roles() -> impl TypedValueParser<Value = Role> {
    PossibleValuesParser::new(Role::VARIANTS.iter().map(<&str>::from)).try_map(|role| role.parse())
}

impl User {
    pub async fn run(self, desk: Desk) -> Result<()> {
        let Self::Add { name, role, .. } = self;
        let password = secret_lines("the password", 1)?.concat().into();
        let user = desk.add_user(&operator(), NewUser { name, role, password }).await?;
        println!("Added {} as {}.", user.name, user.role);
        Ok(())
    }
}
