//! A desk on a fresh database, beside a sandbox that shares its clock.

#![allow(dead_code, unused_imports, reason = "each test binary uses a part of this")]

mod bills;
mod calendar;
mod closing;
mod control;
mod groups;
mod listeners;
mod storage;

use std::{future::poll_fn, pin::Pin, sync::Arc, task::Poll, time::Duration};

use access::{
    Actor, Entrance, NewUser,
    audit::{Action, AuditFilter, Entry, Topic},
};
pub use bills::{DETAIL, SUMMARY, month, numbered};
pub use calendar::START;
pub use closing::{
    adding, adding_for, as_reviewed, cancellation, coded, fee, line, markup, overruling, reduction,
    shown,
};
pub use connections::TypedRoute;
use connections::{Kind, NewConnection, TypedKeys, runs::Part};
pub use control::{Team, pasted};
use credit::allocations::{Allocation, CreditChange, Direction};
use customers::{Customer, CustomerQuery};
use desk::{Desk, Settings};
pub use groups::{bounded, minimum, tiered};
pub use listeners::{MailListener, Receiver};
use model::{Amount, Cause, Credit, Problem, Role, Tier, Uin};
use platform::{Clock, Error};
use sandbox::{Options, Sandbox};
pub use storage::{Storage, Tables};

pub const CONNECTION: &str = "main";
pub const PASSWORD: &str = "a long enough password";
pub const ALLOCATE: &str = "AllocateCustomerCredit";

pub struct World {
    pub desk: Desk,
    pub sandbox: Sandbox,
    pub clock: Clock,
    /// The command line, which is an admin without being a user.
    pub operator: Actor,
    /// The sandbox's first customer, who always has credit to spare.
    pub uin: Uin,
    pub storage: Storage,
    pub is_paced: bool,
}

impl World {
    /// Three customers, connected and not yet synced.
    pub async fn new() -> Self {
        Self::with_customers(3).await
    }

    pub async fn synced() -> Self {
        let world = Self::new().await;
        world.sync(Part::Customers).await.unwrap();
        world
    }

    pub async fn with_customers(customers: usize) -> Self {
        Self::start(customers, 0, Clock::starting_at(START.parse().unwrap()), false).await
    }

    pub async fn synced_with(customers: usize) -> Self {
        let world = Self::with_customers(customers).await;
        world.sync(Part::Customers).await.unwrap();
        world
    }

    /// A distributor with three customers and two sub-resellers, all synced.
    pub async fn distributor() -> Self {
        let world = Self::start(3, 2, Clock::starting_at(START.parse().unwrap()), false).await;
        world.sync(Part::Customers).await.unwrap();
        world.sync(Part::SubResellers).await.unwrap();
        world
    }

    /// On a clock that does not skip waits, with the vendor's rate limits kept on both sides.
    pub async fn paced(customers: usize) -> Self {
        Self::start(customers, 0, calendar::clock(), true).await
    }

    async fn start(customers: usize, sub_resellers: usize, clock: Clock, is_paced: bool) -> Self {
        let vendor_clock = clock.clone();
        let now = Arc::new(move || vendor_clock.now());
        let options = Options {
            customers,
            sub_resellers,
            lines: 30,
            rate_limits: is_paced,
            now,
            ..Options::default()
        };
        let sandbox = Sandbox::start(options).await.unwrap();
        let storage = Storage::new().await;
        let desk = Desk::open(settings(&storage, &clock, is_paced)).await.unwrap();
        let (operator, uin) = (Actor::command_line("operator"), sandbox.customers()[0].uin);
        let world = Self { desk, sandbox, clock, operator, uin, storage, is_paced };
        world
            .desk
            .connections
            .add_connection(&world.operator, world.new_connection(CONNECTION))
            .await
            .unwrap();
        world
    }

    pub fn settings(&self) -> Settings {
        settings(&self.storage, &self.clock, self.is_paced)
    }

    /// As another process would open it: only the database and the data folder are shared.
    pub async fn second_desk(&self) -> Desk {
        Desk::open(self.settings()).await.unwrap()
    }

    pub fn new_connection(&self, name: &str) -> NewConnection {
        NewConnection {
            name: name.to_owned(),
            kind: Kind::TencentPartner,
            route: TypedRoute::to(&self.sandbox.endpoint()),
            keys: typed(self.sandbox.partner_keys()),
        }
    }

    /// A sandbox with other keys and other customers.
    pub async fn other_vendor(&self) -> Sandbox {
        let clock = self.clock.clone();
        let now = Arc::new(move || clock.now());
        let small = Options { customers: 3, lines: 30, rate_limits: false, ..Options::default() };
        Sandbox::start(Options { seed: 2, now, ..small }).await.unwrap()
    }

    /// Adds a connection to [`Self::other_vendor`], which lasts as long as the result.
    pub async fn connect_other(&self, name: &str) -> Sandbox {
        let other = self.other_vendor().await;
        let (route, keys) = (TypedRoute::to(&other.endpoint()), typed(other.partner_keys()));
        let new = NewConnection { route, keys, ..self.new_connection(name) };
        self.desk.connections.add_connection(&self.operator, new).await.unwrap();
        other
    }

    pub async fn reconnect(&self, endpoint: &str, keys: &TypedKeys) {
        let route = TypedRoute::to(endpoint);
        self.desk
            .connections
            .change_connection(&self.operator, CONNECTION, &route, keys, &self.desk)
            .await
            .unwrap();
    }

    /// Adds a connection of this kind, named after it.
    pub async fn connect(&self, kind: Kind) -> String {
        let new = NewConnection { kind, ..self.new_connection(&kind.to_string()) };
        self.desk.connections.add_connection(&self.operator, new).await.unwrap().name
    }

    /// Adds a user named after the role.
    pub async fn actor(&self, role: Role) -> Actor {
        self.user(&role.to_string(), role).await
    }

    pub async fn user(&self, name: &str, role: Role) -> Actor {
        let new = NewUser { name: name.to_owned(), role, password: PASSWORD.into() };
        let user = self.desk.access.add_user(&self.operator, new).await.unwrap();
        self.confirmed(self.desk.access.signed_in_actor(user.id).await.unwrap().unwrap())
    }

    /// As if they had just typed their password again.
    pub fn confirmed(&self, actor: Actor) -> Actor {
        self.desk.access.confirmed_at(actor, self.desk.now())
    }

    /// For a user without a second factor.
    pub async fn sign_in(&self, name: &str, password: &str) -> platform::Result<Actor> {
        self.desk.access.sign_in(name, password.into(), None).await.map(|entrance| match entrance {
            Entrance::In(actor) => actor,
            Entrance::NeedsCode(_) => panic!("{name} was asked for a code"),
        })
    }

    pub async fn advance_minutes(&self, minutes: u64) {
        self.clock.sleep(Duration::from_mins(minutes)).await;
    }

    pub async fn advance_to(&self, time: &str) {
        let ahead = self.clock.now().duration_until(time.parse().unwrap());
        self.clock.sleep(ahead.try_into().unwrap()).await;
    }

    pub async fn sync(&self, part: Part) -> platform::Result<()> {
        self.desk.sync(&self.operator, CONNECTION, part).await
    }

    /// The first customer, as the desk knows them.
    pub async fn customer(&self) -> Customer {
        self.desk.customers.customer(&self.operator, CONNECTION, self.uin).await.unwrap()
    }

    pub async fn current_customers(&self) -> i64 {
        let everyone = CustomerQuery::default();
        self.desk.customers.customers(&self.operator, CONNECTION, &everyone).await.unwrap().total
    }

    pub fn vendor_credit(&self) -> Credit {
        self.sandbox.customer(self.uin).unwrap().credit
    }

    pub fn change(&self, amount: &str) -> CreditChange {
        CreditChange {
            tier: Tier::Customer,
            uin: self.uin.to_string(),
            direction: Direction::BySign,
            amount: amount.to_owned(),
            reason: "Prepayment".to_owned(),
        }
    }

    pub async fn allocate(&self, key: &str, amount: &str) -> Allocation {
        self.desk
            .credit
            .allocate(&self.operator, CONNECTION, key, &self.change(amount))
            .await
            .unwrap()
    }

    pub async fn reload(&self, allocation: &Allocation) -> Allocation {
        self.desk.credit.allocation(&self.operator, CONNECTION, &allocation.id).await.unwrap()
    }

    /// A round of the background work on credit, after the longest pause between tries.
    pub async fn work_later(&self) {
        self.advance_minutes(1).await;
        self.desk.credit.work_on_allocations().await.unwrap();
    }

    pub fn calls_to(&self, action: &str) -> usize {
        self.sandbox.calls().iter().filter(|call| call.action == action).count()
    }

    /// Oldest first.
    pub async fn audit(&self, topic: Topic) -> Vec<Entry> {
        let filter = AuditFilter { topic: Some(topic), ..AuditFilter::default() };
        let log = self.desk.access.audit_log(&self.operator, filter).await.unwrap();
        log.items.into_iter().rev().map(|recorded| recorded.entry).collect()
    }

    pub async fn audited(&self, topic: Topic) -> Vec<Action> {
        self.audit(topic).await.iter().map(|entry| entry.action).collect()
    }

    /// Drives `work` until the vendor has received one more `action`, and leaves it suspended
    /// before it has seen the reply.
    pub async fn run_until_called(&self, action: &str, mut work: Pin<&mut impl Future>) {
        let before = self.calls_to(action);
        let was_called = |_: &mut std::task::Context<'_>| {
            if self.calls_to(action) > before { Poll::Ready(()) } else { Poll::Pending }
        };
        let began = std::time::Instant::now();
        loop {
            // The limit only turns a hang into a failure.
            assert!(began.elapsed() < Duration::from_mins(5), "nothing called {action}");
            tokio::select! {
                biased;
                () = poll_fn(was_called) => return,
                _ = &mut work => panic!("the work ended without calling {action}"),
                // A call that hangs wakes nobody, and a task that `work` spawned goes on during a sleep.
                () = tokio::task::yield_now() => {}
            }
        }
    }
}

fn settings(storage: &Storage, clock: &Clock, is_paced: bool) -> Settings {
    Settings { clock: clock.clone(), keep_vendor_rate_limits: is_paced, ..storage.settings() }
}

pub fn typed(keys: sandbox::Keys) -> TypedKeys {
    let token = keys.token.unwrap_or_default().into();
    TypedKeys { key_id: keys.key_id.into(), secret: keys.secret.into(), token }
}

pub fn usd(text: &str) -> Amount {
    text.parse().unwrap()
}

pub fn credit(total: &str, available: &str) -> Credit {
    Credit { total: usd(total), available: usd(available) }
}

#[track_caller]
pub fn invalid<T>(outcome: platform::Result<T>) -> Vec<(&'static str, Problem)> {
    match outcome.err() {
        Some(Error::Invalid(found)) => found.iter().map(|one| (one.field, one.problem)).collect(),
        other => panic!("expected invalid input, got {other:?}"),
    }
}

#[track_caller]
pub fn refused<T>(outcome: platform::Result<T>) -> Problem {
    match outcome.err() {
        Some(Error::Refused(problem)) => problem,
        other => panic!("expected a refusal, got {other:?}"),
    }
}

#[track_caller]
pub fn not_found<T>(outcome: platform::Result<T>) -> Problem {
    match outcome.err() {
        Some(Error::NotFound(problem)) => problem,
        other => panic!("expected that it is not found, got {other:?}"),
    }
}

/// An internal error has only its words to be known by.
#[track_caller]
pub fn assert_failed_on<T>(outcome: platform::Result<T>, words: &str) {
    match outcome.err() {
        Some(Error::Internal(cause)) if format!("{cause:#}").contains(words) => {}
        other => panic!("expected a failure about {words:?}, got {other:?}"),
    }
}

#[track_caller]
pub fn vendor_cause<T>(outcome: platform::Result<T>) -> Cause {
    match outcome.err() {
        Some(Error::Vendor(failure)) => failure.cause,
        other => panic!("expected a vendor failure, got {other:?}"),
    }
}

/// A loopback port that refuses connections, held so that no other test can be given it.
pub struct ClosedPort(tokio::net::TcpSocket);

impl ClosedPort {
    pub fn new() -> Self {
        let socket = tokio::net::TcpSocket::new_v4().unwrap();
        socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
        Self(socket)
    }

    pub fn endpoint(&self) -> String {
        format!("http://{}", self.0.local_addr().unwrap())
    }
}
