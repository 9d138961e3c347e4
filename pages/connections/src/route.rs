//! The fields that say where a connection's calls go and how they are signed.

use connections::{Feature, Kind, RootDomain, Route, Signature, TypedRoute, describe_route};
use platform_pages::prelude::*;
use wording::as_typed;

pub fn route_in_words(route: &Route) -> String {
    describe_route(route).unwrap_or_else(|| t!("connections-own-endpoint"))
}

/// For a new connection, which has no `kind` yet, the styles show those of the kind that is picked.
pub fn route_fields(kind: Option<Kind>, route: Route) -> AnyView {
    let only_for = |wanted: Kind, field: AnyView| {
        let only_for = kind.is_none().then(|| wanted.to_string());
        kind.is_none_or(|kind| kind == wanted)
            .then(|| view! { <div data-only-for=only_for>{field}</div> })
    };
    let signature = |name, kind: Kind| {
        let choices =
            kind.signatures().iter().map(|&one| (one.to_string(), name_of(one).to_owned()));
        let field = view! {
            <Select name label=t!("connections-signature") choices=choices.collect()
                initial=as_typed(route.signature) hint=t!("connections-signature-hint") />
        };
        only_for(kind, field.into_any())
    };
    let root_domain = view! {
        <TextField name="root_domain" label=t!("connections-root-domain") initial=as_typed(route.root_domain.as_ref())
            hint=t!("connections-root-domain-hint", usual = RootDomain::USUAL) />
    };
    view! {
        {only_for(Kind::TencentEnterprise, root_domain.into_any())}
        {signature("legacy_signature", Kind::TencentLegacy)}
        {signature("signature", Kind::Kingsoft)}
        <TextField name="endpoint" label=t!("connections-endpoint-optional") initial=as_typed(route.endpoint.as_ref())
            hint=t!("connections-endpoint-hint") />
    }
}

/// A field that is hidden for this kind is posted all the same, and must not count.
pub fn typed_for(kind: &str, posted: TypedRoute, legacy_signature: String) -> TypedRoute {
    let usual = TypedRoute::to(&posted.endpoint);
    match kind.parse::<Kind>() {
        Ok(kind) if kind.supports(Feature::Zone) => {
            TypedRoute { root_domain: posted.root_domain, ..usual }
        }
        Ok(Kind::TencentLegacy) => TypedRoute { signature: legacy_signature, ..usual },
        Ok(Kind::Kingsoft) => TypedRoute { signature: posted.signature, ..usual },
        _ => usual,
    }
}

fn name_of(signature: Signature) -> &'static str {
    match signature {
        Signature::V4 => "V4",
        Signature::V1 => "1.0",
        Signature::HmacSha256 => "HmacSHA256",
        Signature::HmacSha1 => "HmacSHA1",
    }
}
