//! Vouchers, which a partner's key and a customer's read with different actions.

use cloud::tencent::partner::{OwnAccount, Partner, Voucher, VoucherUse};
use connections::Ability::ListVouchers;
use customers::sub_resellers::PartnerRole;
use model::{Amount, Uin};

use super::{Assumption, bills::agree, checker::Checker};

pub(super) async fn check(check: &mut Checker, partner: &Partner, customer: Option<Uin>) {
    let pool = check.read(ListVouchers, partner.voucher_pool()).await;
    check.report.role = pool.and_then(|pool| pool.role_code).and_then(PartnerRole::of_code);
    let most_used = most_used(check.read(ListVouchers, partner.vouchers()).await);
    if let Some(holder) = most_used.as_ref().and_then(|(_, voucher)| voucher.customer).or(customer)
    {
        check.read(ListVouchers, partner.voucher_totals(&[holder])).await;
        check.read(ListVouchers, partner.voucher_balances(holder)).await;
        if let Some((id, voucher)) = most_used {
            let uses = check.read(ListVouchers, partner.voucher_uses(holder, id, None)).await;
            check.settle(Assumption::VoucherMonths, explain(uses, &voucher));
        }
    }
}

pub(super) async fn check_own(check: &mut Checker, account: &OwnAccount) {
    if let Some((id, voucher)) = most_used(check.read(ListVouchers, account.vouchers()).await) {
        let uses = check.read(ListVouchers, account.voucher_uses(id, None)).await;
        check.settle(Assumption::VoucherMonths, explain(uses, &voucher));
    }
}

fn most_used(vouchers: Option<Vec<Voucher>>) -> Option<(i64, Voucher)> {
    let voucher = vouchers?.into_iter().max_by_key(spent)?;
    Some((voucher.id.parse().ok()?, voucher))
}

fn spent(voucher: &Voucher) -> Option<Amount> {
    voucher.total?.checked_sub(voucher.remaining?).ok().filter(|spent| spent.is_positive())
}

/// Whether the uses come to all that has gone from the voucher.
fn explain(uses: Option<Vec<VoucherUse>>, voucher: &Voucher) -> Option<bool> {
    let listed = Amount::checked_sum(uses?.iter().filter_map(|one| one.amount)).ok()?;
    Some(agree((listed, spent(voucher)?)))
}
