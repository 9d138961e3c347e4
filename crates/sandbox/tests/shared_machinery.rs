//! Rate limits, late requests and the log work at every gateway, and not only at the partner's.
#![cfg(test)]

use std::sync::{Arc, Mutex};

use cloud::{
    Access, Clock, Priority, Route, Transport,
    kingsoft::Kingsoft,
    tencent::{enterprise::Enterprise, public_projects::PublicProjects},
};
use jiff::{SignedDuration, Timestamp};
use model::Cause;
use sandbox::{Fault, Options, Sandbox};

const START: Timestamp = Timestamp::constant(1_794_715_200, 0);

#[derive(Debug, Clone, Copy)]
enum Gateway {
    Zone,
    Legacy,
    Kingsoft,
}

/// Each with the action that creates something, and its code for too many calls.
const GATEWAYS: [(Gateway, &str, &str); 3] = [
    (Gateway::Zone, "CreateProject", "RequestLimitExceeded"),
    (Gateway::Legacy, "AddProject", "4400"),
    (Gateway::Kingsoft, "CreateTag", "LimitExceeded"),
];

/// A sandbox whose clock moves only when it is told to.
struct Scene {
    sandbox: Sandbox,
    time: Arc<Mutex<Timestamp>>,
    access: Access,
}

impl Scene {
    async fn start() -> Self {
        let time = Arc::new(Mutex::new(START));
        let vendor_time = time.clone();
        let now = Arc::new(move || *vendor_time.lock().unwrap());
        let sandbox = Sandbox::start(Options { now, ..Options::default() }).await.unwrap();
        let keys = sandbox.partner_keys();
        let access = Access {
            transport: Transport::new(Clock::starting_at(START), None, Transport::DEFAULT_TIMEOUT)
                .unwrap(),
            keys: cloud::Keys { id: keys.key_id.into(), secret: keys.secret.into(), token: None },
            route: Route { endpoint: sandbox.endpoint().parse().ok(), ..Route::default() },
            priority: Priority::Person,
        };
        Self { sandbox, time, access }
    }

    fn advance(&self, seconds: i64) {
        *self.time.lock().unwrap() += SignedDuration::from_secs(seconds);
    }

    /// Why it failed. A name that exists already is refused.
    async fn create(&self, gateway: Gateway, name: &str) -> Option<Cause> {
        let access = self.access.clone();
        let outcome = match gateway {
            Gateway::Zone => Enterprise::new(access).create_project(name, "").await,
            Gateway::Legacy => PublicProjects::legacy(access).create_project(name, "").await,
            Gateway::Kingsoft => Kingsoft::new(access).create_tag(name, "").await,
        };
        outcome.err().map(|failure| failure.cause)
    }
}

#[tokio::test]
async fn the_twenty_first_call_within_a_second_is_refused_and_logged() {
    let scene = Scene::start().await;
    for (gateway, action, code) in GATEWAYS {
        for number in 0..20 {
            assert_eq!(scene.create(gateway, &format!("N{number}")).await, None);
        }
        assert_eq!(scene.create(gateway, "Extra").await, Some(Cause::Throttled));
        let logged = scene.sandbox.calls().pop().unwrap();
        assert_eq!([logged.action, logged.error.unwrap()], [action, code]);
        assert!(logged.body.contains("Extra"));
        scene.advance(1);
        assert_eq!(scene.create(gateway, "Extra").await, None, "{gateway:?}");
    }
}

#[tokio::test]
async fn a_late_request_runs_when_it_arrives_and_not_before() {
    let scene = Scene::start().await;
    for (gateway, action, _) in GATEWAYS {
        scene.sandbox.inject(action, 2, Fault::DeliverLate(30));
        for name in ["Overtaken", "Late"] {
            assert_eq!(scene.create(gateway, name).await, Some(Cause::NoReply));
        }
        assert_eq!(scene.create(gateway, "Overtaken").await, None, "{gateway:?}");
        scene.advance(30);
        assert_eq!(scene.create(gateway, "Late").await, Some(Cause::Refused), "{gateway:?}");
    }
}

#[tokio::test]
async fn an_injected_error_comes_before_or_after_the_change_as_asked() {
    let scene = Scene::start().await;
    for (gateway, action, _) in GATEWAYS {
        for (fault, name, second_try) in [
            (Fault::Error("InternalError".into()), "Before", None),
            (Fault::ErrorAfterRunning("InternalError".into()), "After", Some(Cause::Refused)),
        ] {
            scene.sandbox.inject(action, 1, fault);
            assert_eq!(scene.create(gateway, name).await, Some(Cause::VendorFault));
            assert_eq!(scene.create(gateway, name).await, second_try, "{gateway:?} {name}");
        }
    }
}
