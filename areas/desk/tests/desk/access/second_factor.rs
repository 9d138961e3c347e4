use std::time::Duration;

use access::{
    AccessProblem, Actor, Challenge, Enrolment, Entrance, Reach, SecondFactorFor, SignInRules,
    UserChange,
    audit::{Action, Topic},
};
use desk::{Desk, Settings};
use futures::future::join_all;
use model::{Problem, Role};
use platform::Error;
use secrecy::ExposeSecret;
use totp_rs::Totp;
use workflow::alerts::Medium;

use crate::{
    harness::*,
    workflow::channels::{mail_server, webhook},
};

fn not_accepted() -> [(&'static str, Problem); 1] {
    [("code", AccessProblem::CodeNotAccepted.into())]
}

/// Returns the app and the recovery codes.
pub async fn set_up_app(world: &World, actor: &Actor) -> (Totp, Vec<String>) {
    let enrolment = Enrolment::begin();
    let app = Totp::from_url(enrolment.uri(actor).unwrap().expose_secret()).unwrap();
    let code = app.generate(world.desk.now().as_second().unsigned_abs()).to_string();
    (app, world.desk.access.set_up_second_factor(actor, &enrolment, &code, "").await.unwrap())
}

struct Phone {
    app: Totp,
    recovery_codes: Vec<String>,
    actor: Actor,
}

impl Phone {
    async fn of(world: &World, role: Role) -> Self {
        let actor = world.actor(role).await;
        let (app, recovery_codes) = set_up_app(world, &actor).await;
        // To the start of a later half minute, so that no test straddles two.
        let rest = 30 - world.desk.now().as_second().unsigned_abs() % 30;
        world.clock.sleep(Duration::from_secs(rest + 120)).await;
        Self { app, recovery_codes, actor }
    }

    fn code(&self, world: &World, seconds_ahead: i64) -> String {
        self.app.generate((world.desk.now().as_second() + seconds_ahead).unsigned_abs()).to_string()
    }
}

async fn challenge(world: &World, name: &str) -> Challenge {
    match world.desk.access.sign_in(name, PASSWORD.into(), None).await.unwrap() {
        Entrance::NeedsCode(challenge) => challenge,
        Entrance::In(_) => panic!("the password alone was enough"),
    }
}

async fn answer(world: &World, code: &str) -> platform::Result<Actor> {
    world.desk.access.answer_challenge(&challenge(world, "finance").await, code, None).await
}

async fn desk_requiring(world: &World, second_factor_for: SecondFactorFor) -> Desk {
    let sign_in_rules = SignInRules { second_factor_for, ..SignInRules::default() };
    Desk::open(Settings { sign_in_rules, ..world.settings() }).await.unwrap()
}

#[tokio::test]
async fn the_code_is_the_one_of_rfc_6238() {
    let world = World::new().await;
    let actor = world.actor(Role::Finance).await;
    let enrolment = Enrolment { key: "GEZDGNBVGY3TQOJQGEZDGNBVGY3TQOJQ".into() };
    world.advance_to("2033-05-18T03:33:20Z").await;
    let set_up = |code| world.desk.access.set_up_second_factor(&actor, &enrolment, code, "");
    assert_eq!(invalid(set_up("279038").await), not_accepted());
    world.sign_in("finance", PASSWORD).await.unwrap();
    assert_eq!(set_up("２７９ ０３７").await.unwrap().len(), 10);
    assert_eq!(invalid(answer(&world, "279037").await), not_accepted());
}

#[tokio::test]
async fn a_code_works_once_and_only_near_its_time() {
    let world = World::new().await;
    let phone = Phone::of(&world, Role::Finance).await;
    for far in [-60, 60] {
        assert_eq!(invalid(answer(&world, &phone.code(&world, far)).await), not_accepted());
    }
    let (challenge, code) = (challenge(&world, "finance").await, phone.code(&world, 0));
    let at_once =
        join_all((0..3).map(|_| world.desk.access.answer_challenge(&challenge, &code, None)));
    assert_eq!(at_once.await.iter().filter(|answer| answer.is_ok()).count(), 1);
    assert_eq!(invalid(answer(&world, &phone.code(&world, -30)).await), not_accepted());
    answer(&world, &phone.code(&world, 30)).await.unwrap();
}

#[tokio::test]
async fn knowing_the_password_buys_no_more_guesses_at_the_code() {
    let world = World::new().await;
    let phone = Phone::of(&world, Role::Finance).await;
    for _ in 0..5 {
        assert_eq!(invalid(answer(&world, &phone.code(&world, 600)).await), not_accepted());
    }
    let right = answer(&world, &phone.code(&world, 0)).await;
    assert_eq!(refused(right), AccessProblem::TooManyAttempts { limit: 1 });
    let audited = world.audited(Topic::Access).await;
    assert!(audited.ends_with(&[Action::CodeRefused; 5]) && !audited.contains(&Action::SignedIn));
}

#[tokio::test]
async fn a_challenge_ends_with_time_or_with_its_password() {
    let world = World::new().await;
    let (phone, desk) = (Phone::of(&world, Role::Finance).await, &world.desk);
    let late = challenge(&world, "finance").await;
    world.advance_minutes(10).await;
    let (overtaken, code) = (challenge(&world, "finance").await, phone.code(&world, 0));
    assert_eq!(
        refused(desk.access.answer_challenge(&late, &code, None).await),
        AccessProblem::SignInExpired
    );

    let link = desk.access.reset_user(&world.operator, "finance", false).await.unwrap();
    assert_eq!(
        refused(desk.access.answer_challenge(&overtaken, &code, None).await),
        AccessProblem::SignInExpired
    );
    let by_link =
        desk.access.choose_password(link.token.expose_secret(), PASSWORD.into(), None).await;
    assert!(matches!(by_link.unwrap(), Entrance::NeedsCode(_)));
}

#[tokio::test]
async fn a_recovery_code_works_once_and_without_the_master_key() {
    let world = World::new().await;
    let phone = Phone::of(&world, Role::Finance).await;
    let [first, second, third, ..] = &phone.recovery_codes[..] else { panic!() };
    answer(&world, &first.to_lowercase().replace('-', " ").replace('0', "o")).await.unwrap();
    assert_eq!(invalid(answer(&world, first).await), not_accepted());
    assert_eq!(invalid(answer(&world, "").await), not_accepted());
    assert_eq!(world.desk.access.recovery_codes_left(&phone.actor).await.unwrap(), 9);

    let renewed = world.desk.access.renew_recovery_codes(&phone.actor).await.unwrap();
    assert_eq!(invalid(answer(&world, second).await), not_accepted());
    let dump = world.storage.dump().await;
    for secret in
        [third, &renewed[0], &renewed[0].replace('-', ""), &phone.app.secret().to_base32()]
    {
        assert!(!dump.contains(secret), "{secret}");
    }

    std::fs::remove_file(world.storage.data_dir().join("master.key")).unwrap();
    assert_eq!(
        refused(answer(&world, &phone.code(&world, 0)).await),
        AccessProblem::SecondFactorUnreadable
    );
    answer(&world, &renewed[0]).await.unwrap();
}

#[tokio::test]
async fn whoever_needs_a_second_factor_can_do_nothing_else_until_they_have_one() {
    let world = World::synced().await;
    let (viewer, finance) = (world.actor(Role::Viewer).await, world.actor(Role::Finance).await);
    let lacks = async |desk: &Desk, actor: &Actor| {
        let actor = desk.access.signed_in_actor(actor.user_id().unwrap()).await.unwrap().unwrap();
        let reading = desk.customers.customer(&actor, CONNECTION, world.uin).await;
        let refusal = reading.is_err().then(|| refused(reading));
        assert_eq!(
            refusal,
            actor.lacks_second_factor().then_some(AccessProblem::SecondFactorRequired.into())
        );
        actor.lacks_second_factor()
    };
    let by_default = desk_requiring(&world, SignInRules::default().second_factor_for).await;
    assert_eq!(
        [lacks(&by_default, &viewer).await, lacks(&by_default, &finance).await],
        [true, true]
    );
    let laxer = desk_requiring(&world, SecondFactorFor::Writers).await;
    assert_eq!([lacks(&laxer, &viewer).await, lacks(&laxer, &finance).await], [false, true]);

    let promotion =
        UserChange { role: Role::Finance, is_disabled: false, reach: Reach::Everywhere };
    laxer.access.change_user(&world.operator, "viewer", promotion).await.unwrap();
    assert!(lacks(&laxer, &viewer).await);
    let token =
        laxer.access.create_token(&world.operator, "finance", Default::default()).await.unwrap();
    assert!(!laxer.access.token_actor(&token).await.unwrap().unwrap().lacks_second_factor());

    let approver = Phone::of(&world, Role::Approver).await.actor;
    assert!(!lacks(&laxer, &approver).await);
    assert_eq!(
        refused(laxer.access.remove_second_factor(&approver).await),
        AccessProblem::SecondFactorRequired
    );
    world.desk.access.remove_second_factor(&approver).await.unwrap();
    assert!(lacks(&laxer, &approver).await);
}

#[tokio::test]
async fn the_command_line_lets_a_locked_out_admin_back_in() {
    let world = World::new().await;
    let (phone, desk) = (Phone::of(&world, Role::Admin).await, &world.desk);
    let guess = async || refused(desk.access.sign_in("admin", "a wrong guess".into(), None).await);
    for _ in 0..5 {
        assert_eq!(guess().await, AccessProblem::WrongCredentials);
    }
    assert_eq!(guess().await, AccessProblem::TooManyAttempts { limit: 1 });
    let by_themselves = desk.access.recover_user(&phone.actor, "admin").await;
    assert!(matches!(by_themselves, Err(Error::Forbidden(_))), "{:?}", by_themselves.err());
    let link = desk.access.recover_user(&world.operator, "ADMIN").await.unwrap();
    assert!(!desk.access.needs_setup().await.unwrap());
    desk.access
        .choose_password(link.token.expose_secret(), "plums under the stairs".into(), None)
        .await
        .unwrap();
    let admin = world.sign_in("admin", "plums under the stairs").await.unwrap();
    assert_eq!(desk.access.recovery_codes_left(&admin).await.unwrap(), 0);
}

#[tokio::test]
async fn keys_roles_policy_and_channels_change_only_after_a_recent_password_or_code() {
    let world = World::new().await;
    let (phone, desk) = (Phone::of(&world, Role::Admin).await, &world.desk);
    world.actor(Role::Viewer).await;
    let confirmed_at = desk.now();
    world.advance_minutes(9).await;
    assert!(desk.access.confirmed_at(phone.actor.clone(), confirmed_at).is_confirmed());
    world.advance_minutes(1).await;
    let admin = &desk.access.confirmed_at(phone.actor.clone(), confirmed_at);

    let hook = webhook("https://hooks.example/desk", "");
    let channel = desk.workflow.add_channel(&world.operator, Medium::Slack, &hook).await.unwrap();
    let (new, before) = (world.new_connection("new"), world.storage.dump().await);
    let change = UserChange { role: Role::Admin, is_disabled: false, reach: Reach::Everywhere };
    for refusal in [
        invalid(desk.access.change_user(admin, "viewer", change).await),
        invalid(desk.access.invite_user(admin, "new", Role::Admin, &Reach::Everywhere).await),
        invalid(desk.access.reset_user(admin, "viewer", true).await),
        invalid(desk.workflow.set_approval_policy(admin, &World::policy("", "")).await),
        invalid(
            desk.connections
                .change_connection(admin, CONNECTION, &new.route, &new.keys, desk)
                .await,
        ),
        invalid(desk.connections.add_connection(admin, new).await),
        invalid(desk.connections.remove_connection(admin, CONNECTION, desk).await),
        invalid(desk.workflow.add_channel(admin, Medium::Slack, &hook).await),
        invalid(desk.workflow.change_channel(admin, channel, &hook).await),
        invalid(desk.workflow.remove_channel(admin, channel).await),
        invalid(desk.workflow.set_mail_server(admin, &mail_server(25)).await),
        invalid(desk.access.create_token(admin, "admin", Default::default()).await),
        invalid(desk.access.set_up_second_factor(admin, &Enrolment::begin(), "", "").await),
        invalid(desk.access.renew_recovery_codes(admin).await),
        invalid(desk.access.remove_second_factor(admin).await),
    ] {
        assert_eq!(refusal, [("proof", AccessProblem::ConfirmFirst.into())]);
    }
    assert!(world.storage.dump().await == before);

    let confirm = |proof: &str| desk.access.confirm_identity(admin, proof.into());
    let code = phone.code(&world, 0);
    confirm(PASSWORD).await.unwrap();
    confirm(&code).await.unwrap();
    for wrong in [&code, "not the password", &phone.recovery_codes[0], " ", "000"] {
        assert_eq!(
            invalid(confirm(wrong).await),
            [("proof", AccessProblem::ProofNotAccepted.into())]
        );
    }
    assert_eq!(refused(confirm(PASSWORD).await), AccessProblem::TooManyAttempts { limit: 1 });
}

#[tokio::test]
async fn an_app_still_works_after_the_master_key_is_rotated() {
    let world = World::new().await;
    let phone = Phone::of(&world, Role::Finance).await;
    world.desk.access.rotate_master_key(&world.operator).await.unwrap();
    let file = world.storage.data_dir().join("master.key");
    let keys = std::fs::read_to_string(&file).unwrap();
    std::fs::write(&file, keys.lines().last().unwrap()).unwrap();
    answer(&world, &phone.code(&world, 0)).await.unwrap();
}
