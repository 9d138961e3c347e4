use anyhow::{Result, ensure};
use clap::{
    Subcommand,
    builder::{PossibleValuesParser, TypedValueParser},
};
use connections::{Kind, NewConnection, Signature, TypedKeys, TypedRoute};
use desk::Desk;
use strum::VariantNames;

use super::{operator, stdin::secret_lines};

#[derive(Subcommand)]
pub enum Connection {
    /// Store a vendor account's key, without calling the vendor
    Add {
        name: String,
        #[arg(long, value_parser = kinds())]
        kind: Kind,
        #[arg(long, value_name = "ID")]
        key_id: String,
        /// Read the secret from stdin. A temporary key's token goes on a second line
        #[arg(long, required = true)]
        secret_stdin: bool,
        /// Call this instead of the vendor's own hosts. Plain HTTP is for loopback only
        #[arg(long, value_name = "URL")]
        endpoint: Option<String>,
        /// For tencent-enterprise: its services are at tpo.DOMAIN and org.DOMAIN
        #[arg(long, value_name = "DOMAIN")]
        root_domain: Option<String>,
        /// For kingsoft, v4 (the default) or 1.0. For tencent-legacy, hmac-sha256 (the default) or hmac-sha1
        #[arg(long, value_parser = PossibleValuesParser::new(Signature::VARIANTS))]
        signature: Option<String>,
    },
    /// Replace a connection's key, without calling the vendor
    SetKey {
        name: String,
        #[arg(long, value_name = "ID")]
        key_id: String,
        /// Read the secret from stdin. A temporary key's token goes on a second line
        #[arg(long, required = true)]
        secret_stdin: bool,
    },
    /// Try every read that the desk makes, and print a report that holds no key, name, id or amount
    Check { name: String },
    /// Keep a connection's records, and have it sync, send and issue nothing more
    Archive { name: String },
    /// Bring an archived connection back into use
    Unarchive { name: String },
}

fn kinds() -> impl TypedValueParser<Value = Kind> {
    PossibleValuesParser::new(Kind::VARIANTS).try_map(|kind| kind.parse())
}

impl Connection {
    pub async fn run(self, desk: Desk) -> Result<()> {
        match self {
            Self::Add { name, kind, key_id, endpoint, root_domain, signature, .. } => {
                let [endpoint, root_domain, signature] =
                    [endpoint, root_domain, signature].map(Option::unwrap_or_default);
                let route = TypedRoute { endpoint, root_domain, signature };
                let new = NewConnection { name, kind, route, keys: read_keys(key_id)? };
                println!(
                    "Added {}.",
                    desk.connections.add_connection(&operator(), new).await?.name
                );
            }
            Self::SetKey { name, key_id, .. } => {
                desk.connections
                    .replace_keys(&operator(), &name, &read_keys(key_id)?, &desk)
                    .await?;
                println!("Replaced the key of {name}.");
            }
            Self::Check { name } => {
                eprintln!("Checking, with reads alone. This takes about a minute.");
                let report = desk.check_connection(&operator(), &name).await?;
                print!("{}", wording::connection_check::check_as_text(&report));
                ensure!(report.is_usable(), "the connection cannot be used as it is");
            }
            Self::Archive { name } => {
                desk.connections.archive_connection(&operator(), &name, &desk).await?;
                println!("Archived {name}.");
            }
            Self::Unarchive { name } => {
                desk.connections.unarchive_connection(&operator(), &name).await?;
                println!("Brought back {name}.");
            }
        }
        Ok(())
    }
}

fn read_keys(key_id: String) -> Result<TypedKeys> {
    let mut lines = secret_lines("the secret", 2)?.into_iter().map(Into::into);
    Ok(TypedKeys {
        key_id: key_id.into(),
        secret: lines.next().unwrap_or_default(),
        token: lines.next().unwrap_or_default(),
    })
}
