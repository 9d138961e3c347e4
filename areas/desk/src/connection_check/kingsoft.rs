//! The check of a Kingsoft account.

use cloud::{Access, kingsoft::Kingsoft, quotas::ApplicationFilter, tags::ResourceFilter};
use connections::Ability::*;
use model::Cause;
use resources::tags::{DEFAULT_PROJECT, ResourceKind};
use strum::IntoEnumIterator;

use super::{Assumption, checker::Checker};

pub(super) async fn check(check: &mut Checker, access: Access) {
    check.plan(
        &[ListTags, ListResources, ListQuotas, ListApplications],
        &[Assumption::ResourceTypes],
    );
    let account = &Kingsoft::new(access);
    let keys = check.read(ListTags, account.tag_keys()).await.unwrap_or_default();
    check.read(ListTags, account.tags("")).await;
    if let Some(key) = keys.first() {
        check.read(ListTags, account.tag_values(key)).await;
    }
    Box::pin(check_resources(check, account)).await;

    check.at_full_rate(ListQuotas, 20, || account.regions()).await;
    let products = check.read(ListQuotas, account.products()).await.unwrap_or_default();
    if let Some(product) = products.first()
        && let Some(quotas) = check.read(ListQuotas, account.quotas(&product.code)).await
        && let Some(quota) = quotas.first()
    {
        check.read(ListQuotas, account.quota_by_region(&product.code, &quota.key)).await;
    }
    let all = ApplicationFilter::default();
    let applications = check.read(ListApplications, account.applications(&all)).await;
    if let Some(first) = applications.unwrap_or_default().first() {
        check.read(ListApplications, account.application(&first.id)).await;
    }
}

async fn check_resources(check: &mut Checker, account: &Kingsoft) {
    for kind in ResourceKind::iter().map(|kind| kind.to_string()) {
        let project_ids = vec![DEFAULT_PROJECT.to_owned()];
        let filter = ResourceFilter { kind, project_ids, ..ResourceFilter::default() };
        let Some(answer) = check.ask(account.resources(&filter)).await else { return };
        if answer.as_ref().is_err_and(|failure| failure.cause == Cause::Refused) {
            check.settle(Assumption::ResourceTypes, false);
            continue;
        }
        let Some(found) = check.note(ListResources, answer) else { return };
        check.settle(Assumption::ResourceTypes, true);
        if let Some(first) = found.first() {
            check
                .read(ListResources, account.tags_of(&filter.kind, std::slice::from_ref(&first.id)))
                .await;
        }
    }
}
