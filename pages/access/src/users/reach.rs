//! Which connections a user may see.

use access::Reach;
use platform_pages::prelude::*;

pub fn describe_reach(reach: &Reach) -> String {
    match reach {
        Reach::Everywhere => t!("reach-all"),
        Reach::Only(names) if names.is_empty() => t!("reach-none"),
        Reach::Only(names) => names.join(", "),
    }
}

/// The fields `is_limited` and `connections`.
pub async fn reach_fields(visit: &Visit, initial: Reach) -> Result<AnyView> {
    let connections = Vec::from_iter(visit.connections().await?.into_iter().map(|one| Choice {
        value: one.name.clone(),
        label: one.name,
        detail: named("kind", one.kind),
    }));
    let choices = vec![
        Choice::new(false, t!("reach-all"), t!("reach-all-detail")),
        Choice::new(true, t!("reach-some"), t!("reach-some-detail")),
    ];
    let (is_limited, ticked) = match initial {
        Reach::Everywhere => (false, String::new()),
        Reach::Only(names) => (true, names.join("\n")),
    };
    let fields = view! {
        <Choices name="is_limited" label=t!("section-connections") choices initial=is_limited.to_string() />
        <div data-only-if-limited>
            <Choices name="connections" label=t!("reach-which") choices=connections initial=ticked takes_several=true />
        </div>
    };
    Ok(fields.into_any())
}
