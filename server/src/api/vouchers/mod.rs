//! Vouchers, and the credit that a customer's own key sees.

mod bodies;

use axum::{Json, extract::State};
use desk::Desk;
use model::{Page, Problem};
use serde::Deserialize;
use usage::vouchers::VoucherFilter;
use utoipa::IntoParams;

use self::bodies::{
    BillingQuota, Voucher, VoucherBalances, VoucherList, VoucherPool, VoucherUseList, text,
};
use super::{
    customers::uin_in_path,
    extract::{Caller, InPath, InQuery, Paged, optional},
    problem::{ApiError, Reply},
};

#[derive(Default, Deserialize, IntoParams)]
#[serde(default)]
#[into_params(parameter_in = Query)]
pub struct Filter {
    /// Words that must all occur in the id, the reason, or the holder's name or UIN.
    q: Option<String>,
    /// A UIN.
    customer: Option<String>,
    status: Option<String>,
    purpose: Option<String>,
    pay_mode: Option<String>,
    scope: Option<String>,
    /// Only those with money left that expire within 30 days, the soonest first.
    #[param(value_type = Option<bool>)]
    expiring: Option<String>,
}

#[derive(Deserialize, IntoParams)]
#[into_params(parameter_in = Query)]
pub struct InMonth {
    #[param(example = "2026-11")]
    month: Option<String>,
}

/// Gives what a partner may issue in vouchers, live.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/voucher-pool",
    params(("connection" = String, Path)),
    responses((status = OK, description = "The pool", body = VoucherPool), ApiError)
)]
pub async fn get_voucher_pool(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(connection): InPath<String>,
) -> Reply<VoucherPool> {
    let pool = desk.usage.voucher_pool(&actor, &connection).await?;
    Ok(Json(VoucherPool {
        total: text(pool.total),
        remaining: text(pool.remaining),
        issued: pool.issued,
    }))
}

/// Lists vouchers, newest first: a partner's from the mirror, or a customer's own, live.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/vouchers",
    params(("connection" = String, Path), Filter, Paged),
    responses((status = OK, description = "One page", body = VoucherList), ApiError)
)]
pub async fn list_vouchers(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(connection): InPath<String>,
    InQuery(filter): InQuery<Filter>,
    InQuery(paged): InQuery<Paged>,
) -> Reply<VoucherList> {
    let filter = VoucherFilter {
        customer: optional("customer", filter.customer.as_deref(), Problem::NotAUin)?,
        only_expiring: optional("expiring", filter.expiring.as_deref(), Problem::NotAChoice)?
            .unwrap_or(false),
        search: filter.q.unwrap_or_default(),
        status: filter.status.unwrap_or_default(),
        purpose: filter.purpose.unwrap_or_default(),
        pay_mode: filter.pay_mode.unwrap_or_default(),
        scope: filter.scope.unwrap_or_default(),
    };
    let (paging, read_at) =
        (paged.paging()?, desk.usage.vouchers_read_at(&actor, &connection).await?);
    let found = filter.apply(desk.usage.vouchers(&actor, &connection).await?, desk.now());
    let Page { items, total, .. } = Page::cut_from(found, paging).map(Into::into);
    Ok(Json(VoucherList { items, total, read_at: text(read_at) }))
}

/// Gives one voucher, from where the list has it.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/vouchers/{id}",
    params(("connection" = String, Path), ("id" = String, Path)),
    responses((status = OK, description = "The voucher", body = Voucher), ApiError)
)]
pub async fn get_voucher(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
) -> Reply<Voucher> {
    Ok(Json(desk.usage.voucher(&actor, &connection, &id).await?.into()))
}

/// Lists what a voucher has paid for, live and newest first.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/vouchers/{id}/uses",
    params(("connection" = String, Path), ("id" = String, Path), InMonth, Paged),
    responses((status = OK, description = "One page", body = VoucherUseList), ApiError)
)]
pub async fn list_voucher_uses(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, id)): InPath<(String, String)>,
    InQuery(InMonth { month }): InQuery<InMonth>,
    InQuery(paged): InQuery<Paged>,
) -> Reply<VoucherUseList> {
    let (month, paging) =
        (optional("month", month.as_deref(), Problem::NotAMonth)?, paged.paging()?);
    let voucher = desk.usage.voucher(&actor, &connection, &id).await?.voucher;
    let uses = desk.usage.voucher_uses(&actor, &connection, &voucher, month).await?;
    let Page { items, total, .. } = Page::cut_from(uses, paging).map(Into::into);
    Ok(Json(VoucherUseList { items, total }))
}

/// Gives the balance of each of a customer's vouchers, and the vendor's total of them, live.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/customers/{uin}/voucher-balances",
    params(("connection" = String, Path), ("uin" = String, Path)),
    responses((status = OK, description = "All of them", body = VoucherBalances), ApiError)
)]
pub async fn get_voucher_balances(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath((connection, uin)): InPath<(String, String)>,
) -> Reply<VoucherBalances> {
    let (total, balances) =
        desk.usage.voucher_balances(&actor, &connection, uin_in_path(&uin)?).await?;
    Ok(Json(VoucherBalances {
        voucher_total: text(total.and_then(|total| total.total)),
        voucher_remaining: text(total.and_then(|total| total.remaining)),
        items: balances.into_iter().map(Into::into).collect(),
    }))
}

/// Gives the credit that a customer's own key sees, live.
#[utoipa::path(
    get,
    path = "/api/v1/connections/{connection}/billing-quota",
    params(("connection" = String, Path)),
    responses((status = OK, description = "The quota", body = BillingQuota), ApiError)
)]
pub async fn get_billing_quota(
    State(desk): State<Desk>,
    Caller(actor): Caller,
    InPath(connection): InPath<String>,
) -> Reply<BillingQuota> {
    let quota = desk.usage.billing_quota(&actor, &connection).await?;
    Ok(Json(BillingQuota {
        credit_total: text(quota.total),
        credit_available: text(quota.remaining),
        voucher_remaining: text(quota.vouchers),
        frozen_prepaid: text(quota.frozen_prepaid),
        frozen_postpaid: text(quota.frozen_postpaid),
        suspended: quota.is_suspended,
    }))
}
