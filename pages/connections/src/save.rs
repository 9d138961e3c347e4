//! Tests or stores the connection form.

use connections::{
    Ability, Feature, Kind, NewConnection, Probe, Tested, TypedKeys, TypedRoute, runs::Part,
};
use model::{Permission, Problem};
use platform_pages::prelude::*;

use crate::route::typed_for;

#[action]
pub async fn save_connection(
    existing: Option<String>,
    #[field(optional)] name: String,
    #[field(optional)] kind: String,
    #[field(optional)] legacy_signature: String,
    #[optional] only_test: bool,
    #[secret(optional)] proof: String,
    #[form] keys: TypedKeys,
    #[form] route: TypedRoute,
) -> Submitted {
    let url = existing.as_deref().map_or(urls::NEW_CONNECTION.to_owned(), urls::edit_connection);
    let draft = Draft::posted(url);
    let route = typed_for(&kind, route, legacy_signature);
    submit(draft.clone(), async |visit| {
        visit.actor.require(Permission::ManageConnections)?;
        // Before the password is asked for, since nothing could be saved afterwards.
        visit.desk.check_master_key().await?;
        let visit = visit.confirmed_by(proof).await?;
        let Visit { desk, actor, .. } = &visit;
        if only_test {
            let tested = existing.as_deref().map(Tested::Existing);
            let probes = match tested.map_or_else(|| read_kind(&kind).map(Tested::New), Ok) {
                Ok(tested) => desk.connections.test_connection(actor, tested, &route, &keys).await,
                Err(error) => Err(error),
            };
            probes.map(|probes| Next::Form(with_test_results(draft, probes)))
        } else if let Some(name) = existing {
            let changed =
                desk.connections.change_connection(actor, &name, &route, &keys, desk).await;
            changed.map(|()| Next::done(urls::CONNECTIONS, t!("saved-named", name = name)))
        } else {
            add_and_sync(&visit, name, &kind, route, keys).await
        }
    })
    .await
}

fn read_kind(typed: &str) -> Result<Kind> {
    typed.parse().map_err(|_| Error::invalid(SaveConnection::KIND, Problem::NotAChoice))
}

async fn add_and_sync(
    Visit { desk, actor, .. }: &Visit,
    name: String,
    kind: &str,
    route: TypedRoute,
    keys: TypedKeys,
) -> Result<Next> {
    let kind = read_kind(kind)?;
    let name = desk
        .connections
        .add_connection(actor, NewConnection { name, kind, route, keys })
        .await?
        .name;
    if kind.supports(Feature::Reselling) {
        // The connection is saved either way, and the overview says how its sync went.
        let _ = desk.refresh(actor, &name, Part::Customers).await;
    }
    Ok(Next::done(urls::overview(&name), t!("connections-added", name = &name)))
}

fn with_test_results(mut draft: Draft, probes: Vec<Probe>) -> Draft {
    let mut passed = Notice::new(Tone::Good, t!("connections-test-passed"));
    let will_write = probes.iter().any(|probe| probe.ability == Ability::ReadCredit);
    for Probe { ability, failure } in probes {
        let ability = named("ability", ability);
        match failure {
            Some(failure) => draft.notices.push(
                Notice::new(Tone::Bad, t!("connections-test-failed", ability = ability))
                    .because(&failure),
            ),
            None => passed = passed.detail(format!("✓ {}", t!("can", ability = ability))),
        }
    }
    if draft.notices.is_empty() {
        passed.details.extend(will_write.then(|| t!("connections-test-reads-only")));
        draft.notices.push(passed);
    }
    draft
}
