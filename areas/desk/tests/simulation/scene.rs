//! The installation that a run starts with.

use std::{sync::Arc, time::Duration};

use access::{Actor, NewUser};
use connections::{Kind, NewConnection, TypedKeys, TypedRoute, runs::Part};
use desk::{Desk, Settings};
use jiff::SignedDuration;
use model::{Amount, Month, Role, Uin};
use platform::Clock;
use sandbox::{Options, Sandbox};
use workflow::approvals::TypedPolicy;

use crate::{
    dice::Dice,
    harness::{CONNECTION, PASSWORD, START, Storage, typed, usd},
    sabotage::Sabotage,
    vendor::Vendor,
    wire::Wire,
};

const CUSTOMERS: usize = 8;
/// The vendor's clock less ours. A signature allows five minutes either way.
const SKEW_SECONDS: [i64; 4] = [0, 0, -285, 285];

pub struct Scene {
    /// For looking on. It is never killed.
    pub desk: Desk,
    pub wire: Arc<Wire>,
    pub clock: Clock,
    pub operator: Actor,
    pub clerk: Actor,
    pub approvers: [Actor; 2],
    pub customers: Vec<Uin>,
    /// Anything larger needs approval.
    pub threshold: Amount,
    /// Of every top-up rule.
    pub monthly_cap: Amount,
    storage: Storage,
}

impl Scene {
    pub async fn set(seed: usize, sabotage: Option<Sabotage>) -> Self {
        let mut dice = Dice::new(seed, "scene");
        // Shortly before a month begins, so that caps are renewed along the way.
        let month = Month::containing(START.parse().unwrap());
        let clock = Clock::starting_at(month.starts_at() - dice.seconds(1200..=7200));
        let (ours, skew) = (clock.clone(), SignedDuration::from_secs(dice.pick(&SKEW_SECONDS)));
        let now = Arc::new(move || ours.now() + skew);
        let options = Options {
            customers: CUSTOMERS,
            lines: 0,
            rate_limits: false,
            now,
            ..Options::default()
        };
        let sandbox = Sandbox::start(options).await.unwrap();
        let customers = sandbox.customers().iter().map(|customer| customer.uin).collect();
        let keys = typed(sandbox.partner_keys());
        let wire = Wire::start(Vendor::new(sandbox, seed, sabotage)).await;

        let storage = Storage::new().await;
        let desk = Desk::open(settings(&storage, &clock)).await.unwrap();
        let operator = Actor::command_line("operator");
        let (name, route) = (CONNECTION.to_owned(), TypedRoute::to(&wire.endpoint));
        let connection = NewConnection { name, kind: Kind::TencentPartner, route, keys };
        desk.connections.add_connection(&operator, connection).await.unwrap();
        desk.sync(&operator, CONNECTION, Part::Customers).await.unwrap();

        let threshold = usd("1000");
        let policy = TypedPolicy {
            threshold: threshold.to_string(),
            daily_limit: String::new(),
            covers_emptying: dice.percent(30),
            expiry_hours: "1".to_owned(),
        };
        desk.workflow.set_approval_policy(&operator, &policy).await.unwrap();
        let user = async |name: &str, role| {
            let new = NewUser { name: name.to_owned(), role, password: PASSWORD.into() };
            let id = desk.access.add_user(&operator, new).await.unwrap().id;
            desk.access.signed_in_actor(id).await.unwrap().unwrap()
        };
        let clerk = user("clerk", Role::Finance).await;
        let approvers = [user("ann", Role::Approver).await, user("bo", Role::Approver).await];
        let monthly_cap = usd(dice.pick(&["700", "1000", "1200"]));
        Self {
            desk,
            wire,
            clock,
            operator,
            clerk,
            approvers,
            customers,
            threshold,
            monthly_cap,
            storage,
        }
    }

    pub fn settings(&self) -> Settings {
        settings(&self.storage, &self.clock)
    }

    pub async fn pass(&self, time: Duration) {
        self.clock.sleep(time).await;
    }

    pub async fn connect_to(&self, endpoint: &str) {
        let keys = TypedKeys::default();
        self.desk
            .connections
            .change_connection(
                &self.operator,
                CONNECTION,
                &TypedRoute::to(endpoint),
                &keys,
                &self.desk,
            )
            .await
            .unwrap();
    }
}

fn settings(storage: &Storage, clock: &Clock) -> Settings {
    Settings { clock: clock.clone(), keep_vendor_rate_limits: false, ..storage.settings() }
}
