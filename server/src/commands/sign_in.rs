//! The settings for how people get in.

use std::env;

use access::{SecondFactorFor, SignInRules};
use clap::Args;
use identity::{Provider, Registration, RoleRule};
use model::Role;

use super::one_of;

/// A secret, so it has no flag.
const CLIENT_SECRET_VARIABLE: &str = "DESK_OIDC_CLIENT_SECRET";

#[derive(Args)]
#[command(next_help_heading = "Signing in")]
pub struct SignIn {
    /// Who must use an authenticator app. Writers are all roles but viewer
    #[arg(long, env = "DESK_SECOND_FACTOR_FOR", value_name = "WHO", default_value = "everyone",
        value_parser = one_of::<SecondFactorFor>())]
    second_factor_for: SecondFactorFor,
    /// Offer single sign-on through this OpenID provider. DESK_OIDC_CLIENT_SECRET holds the secret
    #[arg(long, env = "DESK_OIDC_ISSUER", value_name = "URL", value_parser = issuer,
        requires_all = ["oidc_client_id", "oidc_roles", "public_url"])]
    oidc_issuer: Option<String>,
    /// The desk's id at the provider
    #[arg(long, env = "DESK_OIDC_CLIENT_ID", value_name = "ID", requires = "oidc_issuer")]
    oidc_client_id: Option<String>,
    /// The role that a value of the claim gives. Repeat it, or use semicolons
    #[arg(long = "oidc-role", env = "DESK_OIDC_ROLE", value_name = "ROLE=VALUE", value_delimiter = ';',
        value_parser = role_of_value)]
    oidc_roles: Vec<(String, Role)>,
    /// The claim that holds someone's groups or roles
    #[arg(long, env = "DESK_OIDC_ROLE_CLAIM", value_name = "NAME", default_value = "groups")]
    oidc_role_claim: String,
    /// What to ask the provider for beside openid, between spaces
    #[arg(long, env = "DESK_OIDC_SCOPES", value_name = "SCOPES", default_value = "profile email")]
    oidc_scopes: String,
    /// The provider sends no auth_time, so its users confirm with an authenticator app. Google and
    /// Entra ID need no such setting
    #[arg(long, env = "DESK_OIDC_NO_AUTH_TIME")]
    oidc_no_auth_time: bool,
}

impl SignIn {
    pub fn rules(&self) -> SignInRules {
        SignInRules { second_factor_for: self.second_factor_for, ..SignInRules::default() }
    }

    pub fn provider(self, origin: Option<String>) -> Option<Provider> {
        let scopes = self.oidc_scopes.split_whitespace().filter(|scope| *scope != "openid");
        let secret = env::var(CLIENT_SECRET_VARIABLE).ok().filter(|secret| !secret.is_empty());
        let registration = Registration {
            issuer: self.oidc_issuer?,
            client_id: self.oidc_client_id?,
            client_secret: secret.map(Into::into),
            redirect_url: format!("{}{}", origin?, urls::SINGLE_SIGN_ON_RETURN),
            scopes: scopes.map(str::to_owned).collect(),
            omits_auth_time: self.oidc_no_auth_time,
        };
        let roles = RoleRule { claim: self.oidc_role_claim, values: self.oidc_roles };
        Some(Provider { registration, roles })
    }
}

/// Kept as it was written, since the provider must name itself letter for letter the same.
fn issuer(text: &str) -> Result<String, String> {
    let url = text.parse().map_err(|_| "give an address, such as https://id.example")?;
    identity::check_url(&url).map_err(|error| error.to_string())?;
    Ok(text.to_owned())
}

/// The role comes first, since a directory's group names hold commas and equals signs.
fn role_of_value(text: &str) -> Result<(String, Role), &'static str> {
    let pair = text.trim().split_once('=').filter(|(_, value)| !value.is_empty());
    pair.and_then(|(role, value)| Some((value.to_owned(), role.parse().ok()?)))
        .ok_or("give viewer, finance, approver or admin and a value, such as finance=accounts")
}
