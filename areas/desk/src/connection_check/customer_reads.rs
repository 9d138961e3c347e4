//! A partner's customers, their credit and its history.

use std::collections::BTreeSet;

use access::prelude::*;
use cloud::tencent::partner::{HistoryEntry, ListedCustomer, NOT_A_CUSTOMER, Partner};
use connections::Ability::*;
use credit::allocations::{Allocation, allocations, returns_references};
use model::Remedy;
use platform::db::Db;

use super::{Assumption::*, checker::Checker, time_zone::SAME_TIME};

const HISTORIES_TO_TRY: usize = 5;

/// What the desk's own allocations can add to the reads.
pub(super) struct OwnRecord {
    returns_references: Option<bool>,
    /// That the vendor has confirmed.
    latest: Option<Allocation>,
}

impl OwnRecord {
    pub(super) async fn load(connection_id: i64, db: &Db) -> Result<Self> {
        let latest = allocations().then(sql!(
            "WHERE connection_id = ? AND tier = 'customer' AND state = 'applied' AND settler IS NULL
                 AND restored_at IS NULL ORDER BY ordinal DESC LIMIT 1",
            connection_id
        ));
        Ok(Self {
            returns_references: returns_references(connection_id, db).await?,
            latest: latest.optional(db).await?,
        })
    }
}

/// `stranger` is an account that is not a customer.
pub(super) async fn check(
    check: &mut Checker,
    partner: &Partner,
    stranger: Option<Uin>,
) -> Vec<ListedCustomer> {
    check.at_full_rate(ListCustomers, 5, || partner.first_customer()).await;
    let listing = check.read(ListCustomers, partner.customers()).await;
    let second_list = check.read(ListCustomersTwice, partner.customer_uins()).await;
    check.read(ReadCredit, partner.all_credit()).await;
    let Some(listed) = listing.filter(|listed| !listed.is_empty()) else { return Vec::new() };

    let uins = BTreeSet::from_iter(listed.iter().map(|customer| customer.uin));
    check.settle(CustomerLists, second_list.map(|second| uins == second.into_iter().collect()));
    let mut joined = Vec::from_iter(listed.iter().filter_map(|customer| customer.bound_at));
    joined.dedup();
    check.settle(CustomerOrder, (joined.len() > 1).then(|| joined.is_sorted()));
    for credit in listed.iter().filter_map(|customer| customer.credit) {
        check.settle(CreditInCents, credit.total.is_whole_cents());
    }

    let first = listed[0].uin;
    check.read(ReadCredit, partner.credit_of(&[first])).await;
    check.read(ReadVerification, partner.is_verified(first)).await;
    let profiles = check.read(ReadProfiles, partner.profiles(&[first])).await.unwrap_or_default();
    if let Some(profile) =
        profiles.iter().find(|one| !one.email.is_empty() && !one.email.contains('*'))
        && let Some(Ok(found)) = check.ask(partner.customers_by_email(&profile.email)).await
    {
        check.settle(EmailFilter, found.iter().any(|customer| customer.uin == profile.uin));
    }
    if let Some(stranger) = stranger {
        let is_disowned =
            check.ask(partner.credit_of(&[stranger])).await.and_then(|answer| match answer {
                Err(failure) if failure.remedy() != Remedy::GiveUp => None,
                answer => Some(answer.is_err_and(|it| it.code.as_deref() == Some(NOT_A_CUSTOMER))),
            });
        check.settle(Strangers, is_disowned);
    }
    listed
}

pub(super) async fn check_history(
    check: &mut Checker,
    partner: &Partner,
    listed: &[ListedCustomer],
    own: &OwnRecord,
) {
    let ours = own.latest.as_ref().filter(|ours| listed.iter().any(|one| one.uin == ours.uin));
    let mut candidates = Vec::from_iter(listed);
    candidates.sort_by_key(|one| {
        let has_credit = one.credit.is_some_and(|credit| credit.total.is_positive());
        (ours.is_none_or(|ours| ours.uin != one.uin), !has_credit)
    });
    let mut entries = Vec::new();
    for customer in candidates.into_iter().take(HISTORIES_TO_TRY) {
        let Some(theirs) = check.read(ReadHistory, partner.allocation_history(customer.uin)).await
        else {
            break;
        };
        if let Some(ours) = ours.filter(|ours| ours.uin == customer.uin) {
            compare_with(check, ours, &theirs);
        }
        entries.extend(theirs);
    }

    let is_ahead = entries.iter().any(|entry| entry.at > Some(check.now + SAME_TIME));
    check.settle(HistoryTimeZone, is_ahead.then_some(false));
    let fields = check.observed("QueryCreditAllocationHistory").fields;
    let lacks_field = !entries.is_empty()
        && !fields.keys().any(|path| path.eq_ignore_ascii_case("History[].Remark"));
    check.settle(HistoryRemarks, own.returns_references.or(lacks_field.then_some(false)));
}

fn compare_with(check: &mut Checker, ours: &Allocation, entries: &[HistoryEntry]) {
    let named = entries.iter().find(|entry| Allocation::id_in(&entry.remark) == Some(&ours.id));
    let mut alike = entries.iter().filter(|entry| {
        entry.total_after.is_some()
            && (entry.amount, entry.total_after) == (ours.amount, ours.total_after)
    });
    let Some(entry) = named.or_else(|| alike.next().filter(|_| alike.next().is_none())) else {
        return;
    };
    check.settle(HistoryRemarks, named.is_some());
    let apart = entry.at.zip(ours.sent_at).map(|(at, sent_at)| at.duration_since(sent_at));
    check.settle(HistoryTimeZone, apart.map(|apart| apart.unsigned_abs() <= SAME_TIME));
}
