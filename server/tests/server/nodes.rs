//! Two servers on one database.

use std::{
    collections::BTreeSet,
    sync::{Arc, Mutex},
    time::Duration,
};

use access::Actor;
use credit::allocations::{Ending, State};
use desk::{Desk, Settings};
use model::Amount;
use platform::Clock;
use sandbox::{Customer, Fault, Options, Sandbox};
use serde_json::{Value, json};
use tokio::{sync::Semaphore, task::JoinSet};

use crate::harness::{
    ALLOCATE, Browser, Installation, PASSWORD, TestApp, client, eventually, sandbox_options,
};

const CUSTOMERS: usize = 100;
const KILLS: usize = 10;
const ALLOCATIONS_PER_KILL: usize = 50;
const CALLERS: usize = 8;
/// Without a bound, a busy machine falls ever further behind, until requests time out.
const MAX_UNANSWERED: usize = 24;

#[tokio::test]
async fn a_session_begun_on_one_node_goes_on_and_ends_on_the_other() {
    let app = TestApp::start().await;
    let second = app.installation.serve(&[]).await;
    let mut here = app.signed_in("admin").await;
    let mut there = Browser::new(&second.url);
    there.cookies = here.cookies.clone();

    let status = there.get("/status").await;
    for url in [&app.server.url, &second.url] {
        status.shows(url.strip_prefix("http://").unwrap());
    }
    let policy = [
        ("threshold", "75"),
        ("daily_limit", ""),
        ("covers_emptying", "false"),
        ("expiry_hours", "72"),
        ("proof", PASSWORD),
    ];
    let posted = here.post("/actions/set-approval-policy", &policy).await;
    there.cookies = here.cookies.clone();
    there.get(&posted.location).await.shows("Approval rules saved").shows("$75.00");

    there.post("/actions/sign-out", &[]).await;
    assert!(here.get("/status").await.location.starts_with("/login"));
}

/// Stands for a load balancer and the scripts behind it.
struct Callers {
    client: reqwest::Client,
    token: String,
    victim_url: Mutex<String>,
    survivor_url: String,
    turns: Semaphore,
    unanswered: Semaphore,
}

impl Callers {
    /// Returns the allocation's id, and whether it had to ask again under the same key.
    async fn allocate(self: Arc<Self>, number: usize, body: Value) -> (String, bool) {
        let turn = self.turns.acquire().await.unwrap();
        let _unanswered = self.unanswered.acquire().await.unwrap();
        let post = async |url: &str| {
            let request = self.client.post(format!("{url}/api/v1/connections/main/allocations"));
            let request = request.bearer_auth(&self.token).header("idempotency-key", number);
            request.json(&body).send().await?.json::<Value>().await
        };
        let first_url = match number % 3 {
            0 => self.survivor_url.clone(),
            _ => self.victim_url.lock().unwrap().clone(),
        };
        let ask = async {
            match post(&first_url).await {
                Ok(answer) => (answer, false),
                Err(error) => (post(&self.survivor_url).await.unwrap(), !error.is_connect()),
            }
        };
        // One that waits behind a dead node's allocation must not hold up the rest.
        let mut ask = std::pin::pin!(ask);
        let soon = tokio::time::timeout(Duration::from_secs(1), &mut ask).await;
        drop(turn);
        let (answer, was_cut_off) = match soon {
            Ok(answered) => answered,
            Err(_) => ask.await,
        };
        (answer["id"].as_str().unwrap_or_else(|| panic!("{answer}")).to_owned(), was_cut_off)
    }
}

fn entries_since(before: &[Customer], sandbox: &Sandbox) -> Vec<(String, Amount)> {
    let new = before
        .iter()
        .zip(sandbox.customers())
        .flat_map(|(old, mut now)| now.history.split_off(old.history.len()));
    new.map(|entry| (entry.remark, entry.amount)).collect()
}

#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
#[ignore = "needs PostgreSQL"]
async fn on_postgres_500_allocations_are_applied_once_at_most_and_none_is_lost_to_a_dying_node() {
    let installation = Installation { is_paced: false, ..Installation::new().await };
    assert!(installation.storage.is_postgres());
    let clock = Clock::starting_at(crate::harness::now());
    let vendor_clock = clock.clone();
    let now = Arc::new(move || vendor_clock.now());
    let options =
        Options { customers: CUSTOMERS, lines: 0, rate_limits: false, now, ..sandbox_options() };
    let sandbox = Sandbox::start(options).await.unwrap();
    let before = sandbox.customers();
    installation.connect("main", &sandbox).await;
    installation.add_user("finance").await;
    let token = installation.run("token create finance", "").await.succeeded().trim().to_owned();
    let (actor, settings) = (Actor::command_line("test"), installation.storage.settings());
    let settings = Settings { clock: clock.clone(), keep_vendor_rate_limits: false, ..settings };
    let desk = Desk::open(settings).await.unwrap();
    desk.sync(&actor, "main", connections::runs::Part::Customers).await.unwrap();

    let start = async || installation.serve_logging(None, &[]).await;
    let (mut victim, mut survivor) = (start().await, start().await);
    let callers = Arc::new(Callers {
        client: client(),
        token,
        victim_url: Mutex::new(victim.url.clone()),
        survivor_url: survivor.url.clone(),
        turns: Semaphore::new(CALLERS),
        unanswered: Semaphore::new(MAX_UNANSWERED),
    });
    let mut asked = JoinSet::new();
    for kill in 0..KILLS {
        // Chance alone would rarely put a kill at either of the two worst moments.
        if kill < KILLS / 2 {
            sandbox.inject(ALLOCATE, 2, Fault::Hang);
            sandbox.inject(ALLOCATE, 1, Fault::LoseRequest);
        }
        let enough = entries_since(&before, &sandbox).len() + 10 + kill;
        for number in kill * ALLOCATIONS_PER_KILL..(kill + 1) * ALLOCATIONS_PER_KILL {
            // No amount equals another or the sum of others, which would leave a doubt for a person.
            let amount = format!("{}.{:02}", 10 + number / 100, number % 100);
            let uin = before[number % CUSTOMERS].uin;
            let body = json!({ "uin": uin, "amount": amount, "reason": "Prepayment" });
            asked.spawn(callers.clone().allocate(number, body));
        }
        eventually(async || (entries_since(&before, &sandbox).len() >= enough).then_some(())).await;
        victim.kill();
        victim = start().await;
        callers.victim_url.lock().unwrap().clone_from(&victim.url);
        // Behind all of this round's callers.
        drop(callers.turns.acquire().await);
    }
    let answers = asked.join_all().await;

    // The nodes find out by themselves about all that has reached the vendor.
    let count = async |wanted: fn(State) -> bool| -> usize {
        let counts = desk.allocations_by_state(&actor).await.unwrap().into_iter();
        counts.filter(|&(state, _)| wanted(state)).map(|(_, count)| count).sum()
    };
    let applied = async || count(|state| state == State::Applied).await;
    eventually(async || (applied().await == entries_since(&before, &sandbox).len()).then_some(()))
        .await;
    // One that never arrived is in doubt for 11 minutes, which only this desk can skip.
    let left_open = count(State::is_open).await;
    for node in [&mut victim, &mut survivor] {
        node.terminate();
        assert!(node.ended().await.success());
    }
    clock.sleep(Duration::from_mins(11)).await;
    eventually(async || {
        desk.credit.work_on_allocations().await.unwrap();
        (count(State::is_open).await == 0).then_some(())
    })
    .await;

    let ids = BTreeSet::from_iter(answers.iter().map(|(id, _)| id));
    assert_eq!((ids.len(), count(|_| true).await), (500, 500));
    let entries = entries_since(&before, &sandbox);
    for id in ids {
        let allocation = desk.credit.allocation(&actor, "main", id).await.unwrap();
        let at_vendor = entries.iter().filter(|(remark, _)| remark.contains(id.as_str()));
        match at_vendor.map(|&(_, amount)| amount).collect::<Vec<_>>()[..] {
            [] => assert_eq!(allocation.ending, Some(Ending::NeverRan), "{allocation:?}"),
            [amount] => assert_eq!((allocation.state, allocation.amount), (State::Applied, amount)),
            _ => panic!("{id} was applied more than once"),
        }
    }
    assert_eq!(entries.len(), applied().await);
    let cut_off = answers.iter().filter(|(_, was_cut_off)| *was_cut_off).count();
    println!(
        "{} applied, {cut_off} requests cut off, {left_open} waited for the clock",
        entries.len()
    );
    assert!(cut_off > 0, "no kill met a request");
}
