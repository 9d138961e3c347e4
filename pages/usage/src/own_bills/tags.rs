use model::{Month, VendorFailure};
use platform_pages::{live::answer, prelude::*};
use usage::own_bills::CostDimension;

/// The keys to group by. They are read only when grouping by tag.
#[derive(Default)]
pub struct Tags {
    keys: Vec<String>,
    /// The one in the address, else the first.
    pub chosen: String,
    failure: Option<VendorFailure>,
}

impl Tags {
    pub async fn of(
        visit: &Visit,
        connection: &str,
        month: Month,
        by: CostDimension,
    ) -> Result<Self> {
        if by != CostDimension::Tag {
            return Ok(Self::default());
        }
        let (keys, failure) =
            match visit.desk.usage.own_tag_keys(&visit.actor, connection, month).await {
                Err(Error::Vendor(failure)) => (Vec::new(), Some(failure)),
                keys => (keys?, None),
            };
        let named = visit.request.query::<String>("tag").filter(|key| !key.trim().is_empty());
        Ok(Self { chosen: named.or(keys.first().cloned()).unwrap_or_default(), keys, failure })
    }

    /// Why there is no tag to group by, if there is none.
    pub fn in_place_of_figures(&self, by: CostDimension) -> Result<Option<AnyView>> {
        if by != CostDimension::Tag || !self.chosen.is_empty() {
            return Ok(None);
        }
        let read = self.failure.clone().map_or(Ok(()), |failure| Err(failure.into()));
        answer(read, |()| view! { <Empty title=t!("own-no-tags") /> }).map(Some)
    }

    pub fn pick(self) -> Option<AnyView> {
        let choices = self.keys.into_iter().map(|key| (key.clone(), key)).collect();
        (!self.chosen.is_empty())
            .then(|| view! { <Select name="tag" label=t!("cost-dimension-tag") choices initial=self.chosen /> })
    }
}
