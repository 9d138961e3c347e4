use std::io;

use model::{Amount, Month, Uin};

use crate::{
    BillLine, Call, Cost, Customer, Fault, Keys, Options, Quirks, SubReseller, Voucher,
    books::{CONSOLE_OPERATOR, PARTNER_UIN},
    http::Server,
    onboarding::Relation,
    state::Shared,
};

/// A running sandbox. Dropping it closes its port and every open connection.
///
/// The methods that set a scene panic when they cannot, for instance on an unknown UIN: a test
/// that carried on would pass for the wrong reason.
pub struct Sandbox {
    shared: Shared,
    server: Server,
}

impl Sandbox {
    pub async fn start(options: Options) -> io::Result<Self> {
        options.check()?;
        let shared = Shared::new(&options);
        let server = Server::start(options.listen, shared.clone()).await?;
        Ok(Self { shared, server })
    }

    pub fn endpoint(&self) -> String {
        format!("http://{}", self.server.address())
    }

    pub fn partner_keys(&self) -> Keys {
        self.shared.lock().keyring.partner.clone()
    }

    /// The partner's too, but accepted only together with their token.
    pub fn temporary_keys(&self) -> Keys {
        self.shared.lock().keyring.temporary.clone()
    }

    /// The first customer's.
    pub fn customer_keys(&self) -> Keys {
        self.shared.lock().keyring.customer.clone()
    }

    /// One line of JSON that tells another process how to reach this sandbox.
    pub fn banner(&self) -> String {
        let (partner, customer) = (self.partner_keys(), self.customer_keys());
        serde_json::json!({
            "endpoint": self.endpoint(),
            "key_id": partner.key_id,
            "secret": partner.secret,
            "customer_key_id": customer.key_id,
            "customer_secret": customer.secret,
        })
        .to_string()
    }

    /// As they stand now, oldest binding first.
    pub fn customers(&self) -> Vec<Customer> {
        self.shared.lock().books.customers().into_iter().cloned().collect()
    }

    pub fn customer(&self, uin: Uin) -> Option<Customer> {
        self.shared.lock().books.customer(uin).cloned()
    }

    /// `edit` runs under the sandbox's lock, so it must not call the sandbox.
    pub fn edit_customer(&self, uin: Uin, edit: impl FnOnce(&mut Customer)) {
        let mut state = self.shared.lock();
        let Some(mut customer) = state.books.remove(uin) else { no_such_customer(uin) };
        edit(&mut customer);
        state.books.insert(customer);
    }

    pub fn remove_customer(&self, uin: Uin) {
        if self.shared.lock().books.remove(uin).is_none() {
            no_such_customer(uin)
        }
    }

    /// Moves credit behind the desk's back. The API's limits on the amount do not apply.
    pub fn allocate_in_console(&self, uin: Uin, amount: Amount, remark: &str) {
        let now = self.shared.now();
        let mut state = self.shared.lock();
        let Some(customer) = state.books.customer_mut(uin) else { no_such_customer(uin) };
        if let Err(error) = customer.allocate(now, CONSOLE_OPERATOR, amount, remark) {
            panic!("cannot allocate {amount} to {uin}: {error}");
        }
    }

    /// As they stand now, oldest binding first.
    pub fn sub_resellers(&self) -> Vec<SubReseller> {
        self.shared.lock().books.sub_resellers().into_iter().cloned().collect()
    }

    /// `edit` must not call the sandbox.
    pub fn edit_sub_reseller(&self, uin: Uin, edit: impl FnOnce(&mut SubReseller)) {
        let books = &mut self.shared.lock().books;
        let Some(mut sub_reseller) = books.remove_sub_reseller(uin) else {
            no_such_sub_reseller(uin)
        };
        edit(&mut sub_reseller);
        books.insert_sub_reseller(sub_reseller);
    }

    pub fn remove_sub_reseller(&self, uin: Uin) {
        if self.shared.lock().books.remove_sub_reseller(uin).is_none() {
            no_such_sub_reseller(uin)
        }
    }

    /// Follows the latest link sent to `email` and applies under `name`. Returns the applicant.
    pub fn accept_invitation(&self, email: &str, name: &str) -> Uin {
        match self.shared.accept_invitation(email, name) {
            Some(uin) => uin,
            None => panic!("{email} has no invitation that can still be used"),
        }
    }

    /// Oldest application first.
    pub fn pending_customers(&self) -> Vec<Uin> {
        self.pending(Relation::Customer)
    }

    /// Oldest application first.
    pub fn pending_sub_resellers(&self) -> Vec<Uin> {
        self.pending(Relation::SubReseller)
    }

    fn pending(&self, relation: Relation) -> Vec<Uin> {
        let state = self.shared.lock();
        state.onboarding.pending(relation).iter().map(|applicant| applicant.account.uin).collect()
    }

    /// As they stand now, lowest id first. One that was issued is expired once its time is past.
    pub fn vouchers(&self) -> Vec<Voucher> {
        let now = self.shared.now();
        let current = |voucher: &Voucher| Voucher {
            status: voucher.status_at(now).to_owned(),
            ..voucher.clone()
        };
        self.shared.lock().vouchers.all.iter().map(current).collect()
    }

    /// `edit` must not call the sandbox.
    pub fn edit_voucher(&self, id: i64, edit: impl FnOnce(&mut Voucher)) {
        match self.shared.lock().vouchers.all.iter_mut().find(|voucher| voucher.id == id) {
            Some(voucher) => edit(voucher),
            None => panic!("the sandbox has no voucher {id}"),
        }
    }

    /// Replaces the generated lines of one customer's month.
    pub fn set_bill(&self, uin: Uin, month: Month, lines: Vec<BillLine>) {
        self.shared.lock().bills.replace(uin, month, lines);
    }

    /// Adds, changes or withdraws lines. `edit` must not call the sandbox.
    pub fn edit_bill(&self, uin: Uin, month: Month, edit: impl FnOnce(&mut Vec<BillLine>)) {
        let bills = &mut self.shared.lock().bills;
        let bill = bills.of(uin, month);
        let mut lines = (0..bill.len()).map(|index| bill.line(index)).collect();
        edit(&mut lines);
        bills.replace(uin, month, lines);
    }

    /// Marks the first `count` lines as paid and the rest as unpaid.
    pub fn set_paid_lines(&self, uin: Uin, month: Month, count: usize) {
        self.shared.lock().bills.paid_lines.insert((uin, month), count);
    }

    /// Makes `DescribeCustomerBillSummary` exceed the sum of the lines by `amount`.
    pub fn set_unlisted_charge(&self, uin: Uin, month: Month, amount: Amount) {
        self.shared.lock().bills.unlisted_charges.insert((uin, month), amount);
    }

    /// The sum of `TotalCost`, whatever the currency. A cost that is no number counts as zero.
    pub fn bill_total(&self, uin: Uin, month: Month) -> Amount {
        match self.shared.lock().bills.of(uin, month).total() {
            Ok(total) => total,
            Err(error) => panic!("cannot add up {month} for {uin}: {error}"),
        }
    }

    /// The lines of the partner's own bill. They follow the customers' bills until they are set.
    pub fn costs(&self, month: Month) -> Vec<Cost> {
        let bills = &self.shared.lock().bills;
        bills.cost_lines(month).into_iter().map(|line| bills.cost_of(line, month)).collect()
    }

    pub fn set_costs(&self, month: Month, lines: Vec<Cost>) {
        self.shared.lock().bills.costs.replaced.insert(month, lines);
    }

    /// The owner of what the partner runs for itself, which is no customer's cost.
    pub fn partner_uin(&self) -> Uin {
        Uin::new(PARTNER_UIN).expect("the partner's UIN is a constant")
    }

    /// The third customer, who costs the partner more than their bill comes to.
    pub fn customer_below_cost(&self) -> Uin {
        match self.shared.lock().bills.costs.customer_below_cost {
            Some(uin) => uin,
            None => panic!("the sandbox has too few customers for one to be below cost"),
        }
    }

    /// For a quota below the first level. A first-level quota counts the project's resources.
    pub fn set_zone_quota_use(&self, project_id: &str, key: &str, used: i64) {
        let found = self.shared.lock().zone.set_stored_use(project_id, key, used);
        assert!(found.is_some(), "{project_id} has no quota {key} below the first level");
    }

    /// `region_id` is empty for a global quota.
    pub fn set_kingsoft_quota_use(&self, quota_id: &str, region_id: &str, used: i64) {
        let mut state = self.shared.lock();
        match state.kingsoft_quotas.allowance_mut(quota_id, region_id) {
            Some(allowance) => allowance.used = used,
            None => panic!("the sandbox has no quota {quota_id} in region {region_id:?}"),
        }
    }

    /// Decides every pending quota application at both vendors, oldest first. An approval sets the
    /// limit to what was asked for.
    pub fn decide_applications(&self, approve: bool) {
        let now = self.shared.now();
        let mut state = self.shared.lock();
        state.zone.decide_applications(approve, now);
        state.kingsoft_quotas.decide_applications(approve, now);
    }

    /// Attaches an existing Kingsoft tag behind the desk's back, in place of one with its key.
    pub fn tag_in_console(&self, resource_id: &str, key: &str, value: &str) {
        let found = self.shared.lock().kingsoft_tagging.attach(resource_id, key, value);
        assert!(
            found.is_some(),
            "the sandbox has no resource {resource_id} or no tag {key}={value}"
        );
    }

    /// Spoils the next `times` calls of `action`, after the faults already waiting for it.
    /// `"*"` is any action, and `usize::MAX` lasts until [`Self::clear_faults`].
    pub fn inject(&self, action: &str, times: usize, fault: Fault) {
        let queued = self.shared.lock().faults.push(action, times, fault);
        assert!(queued.is_ok(), "too many faults are waiting");
    }

    pub fn clear_faults(&self) {
        self.shared.lock().faults.clear();
    }

    pub fn set_quirks(&self, quirks: Quirks) {
        self.shared.lock().quirks = quirks;
    }

    /// The latest 10,000 calls, oldest first.
    pub fn calls(&self) -> Vec<Call> {
        self.shared.lock().log.calls()
    }
}

fn no_such_customer(uin: Uin) -> ! {
    panic!("the sandbox has no customer {uin}")
}

fn no_such_sub_reseller(uin: Uin) -> ! {
    panic!("the sandbox has no sub-reseller {uin}")
}
