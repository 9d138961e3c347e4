use access::{
    AccessProblem, Actor,
    audit::{Action, Outcome, Topic},
};
use credit::{
    CreditProblem,
    allocations::State,
    onboarding::{Credentials, Joined, Progress, Stage, TypedCustomer},
};
use model::{Cause, Problem, Role};
use platform::Error;
use sandbox::{Fault, Quirks, VERIFY_CODE};

use crate::harness::*;

const CREATE: &str = "CreateAccount";
const SEND_CODE: &str = "SendVerifyCode";
const LIST: &str = "QueryCustomersCredit";
const ID: &str = "form";
const THEIR_PASSWORD: &str = "Kestrel&42!";

pub fn kestrel() -> TypedCustomer {
    TypedCustomer {
        account_type: "company".into(),
        name: "Kestrel Ltd".into(),
        email: "it@kestrel.example".into(),
        country: "HK".into(),
        phone: "+852 5550 0142".into(),
        industry: "kghy_0101".into(),
        remark: "Net 30".into(),
        credit: "1,500".into(),
        reason: "Opening credit".into(),
    }
}

pub fn credentials(code: &str) -> Credentials {
    Credentials {
        code: code.into(),
        password: THEIR_PASSWORD.into(),
        confirmation: THEIR_PASSWORD.into(),
    }
}

async fn begun() -> World {
    let world = World::synced().await;
    world.desk.credit.save_sign_up(&world.operator, CONNECTION, ID, &kestrel()).await.unwrap();
    world
}

async fn create(world: &World) -> platform::Result<Progress> {
    world
        .desk
        .credit
        .create_account(&world.operator, CONNECTION, ID, credentials(VERIFY_CODE))
        .await
}

async fn look(world: &World) -> Progress {
    world.desk.credit.look_for_account(&world.operator, CONNECTION, ID).await.unwrap()
}

async fn stage(world: &World) -> Stage {
    world.desk.credit.sign_up(&world.operator, CONNECTION, ID).await.unwrap().stage
}

#[track_caller]
fn joined(progress: Progress) -> Joined {
    match progress {
        Progress::Joined(joined) => *joined,
        other => panic!("{other:?}"),
    }
}

/// The remark and total credit of each account with Kestrel's address.
fn at_vendor(world: &World) -> Vec<(String, String)> {
    let theirs = world.sandbox.customers().into_iter().filter(|one| one.email == kestrel().email);
    theirs.map(|one| (one.remark, one.credit.total.to_string())).collect()
}

fn once() -> Vec<(String, String)> {
    vec![("Net 30".into(), "1500.00".into())]
}

#[tokio::test]
async fn an_account_is_opened_with_its_remark_and_credit_once_however_often_the_form_is_sent() {
    let world = begun().await;
    world.desk.credit.save_sign_up(&world.operator, CONNECTION, ID, &kestrel()).await.unwrap();
    let (first, second) = tokio::join!(create(&world), create(&world));
    let [first, second, third] =
        [first, second, create(&world).await].map(|one| joined(one.unwrap()));

    assert_eq!([SEND_CODE, CREATE, ALLOCATE].map(|action| world.calls_to(action)), [1, 1, 1]);
    assert_eq!(at_vendor(&world), once());
    assert_eq!([second.customer.uin, third.customer.uin], [first.customer.uin; 2]);
    let customer = third.customer;
    assert_eq!((&*customer.name, &*customer.email), ("Kestrel Ltd", "it@kestrel.example"));
    assert_eq!(customer.credit, Some(credit("1500", "1500")));
    assert_eq!(
        world.desk.credit.unfinished_sign_ups(&world.operator, CONNECTION).await.unwrap(),
        []
    );
    use Action::*;
    assert_eq!(
        world.audited(Topic::Onboarding).await,
        [SendCode, SendCode, CreateAccount, CreateAccount, CustomerJoined]
    );
}

#[tokio::test]
async fn a_first_credit_above_the_threshold_waits_for_approval() {
    let world = World::synced().await;
    let (desk, clerk) = (&world.desk, world.team("1000", "").await.clerk);
    desk.credit.save_sign_up(&clerk, CONNECTION, ID, &kestrel()).await.unwrap();
    let done = joined(
        desk.credit.create_account(&clerk, CONNECTION, ID, credentials(VERIFY_CODE)).await.unwrap(),
    );
    assert_eq!(done.credit.unwrap().unwrap().state, State::AwaitingApproval);
    assert_eq!(world.calls_to(ALLOCATE), 0);
}

#[tokio::test]
async fn every_field_is_checked_before_a_code_is_sent() {
    let world = World::synced().await;
    let save =
        async |typed| world.desk.credit.save_sign_up(&world.operator, CONNECTION, ID, &typed).await;
    let wrong = TypedCustomer {
        account_type: "business".into(),
        name: "12345".into(),
        email: "Kestrel <it@kestrel.example>".into(),
        country: "CN".into(),
        phone: "call me".into(),
        industry: "kghy_01".into(),
        remark: "\u{202e}".into(),
        credit: "-5".into(),
        reason: String::new(),
    };
    use Problem::*;
    assert_eq!(
        invalid(save(wrong).await),
        [
            ("account_type", NotAChoice),
            ("name", CreditProblem::NameOnlyDigits.into()),
            ("email", NotAnEmail),
            ("country", NotAChoice),
            ("phone", CreditProblem::NotAPhoneNumber.into()),
            ("industry", NotAChoice),
            ("remark", ControlCharacters),
            ("credit", LimitNegative),
            ("reason", Required),
        ]
    );
    let taken = TypedCustomer { email: world.customer().await.email.to_uppercase(), ..kestrel() };
    assert_eq!(invalid(save(taken).await), [("email", CreditProblem::EmailRegistered.into())]);
    assert_eq!(world.calls_to(SEND_CODE), 0);
}

#[tokio::test]
async fn a_second_code_waits_a_minute_unless_the_number_has_changed() {
    let world = begun().await;
    let (desk, actor) = (&world.desk, &world.operator);
    let refusal = refused(desk.credit.send_code_again(actor, CONNECTION, ID).await);
    let limit = refusal.limit().unwrap();
    assert_eq!(refusal, CreditProblem::CodeJustSent { limit });
    assert!((1..=60).contains(&limit));
    desk.credit.save_sign_up(actor, CONNECTION, "another tab", &kestrel()).await.unwrap();
    assert_eq!(world.calls_to(SEND_CODE), 1);

    world.advance_minutes(1).await;
    desk.credit.send_code_again(actor, CONNECTION, ID).await.unwrap();
    let corrected = TypedCustomer { phone: "55500143".into(), ..kestrel() };
    desk.credit.save_sign_up(actor, CONNECTION, ID, &corrected).await.unwrap();
    assert_eq!(world.calls_to(SEND_CODE), 3);
}

#[tokio::test]
async fn each_refusal_is_put_beside_its_field_and_the_form_stays_open() {
    let world = begun().await;
    let wrong_code =
        world.desk.credit.create_account(&world.operator, CONNECTION, ID, credentials("654321"));
    assert_eq!(invalid(wrong_code.await), [("code", CreditProblem::WrongCode.into())]);
    for (code, field) in [
        ("FailedOperation.MailIsRegistered", "email"),
        ("InvalidParameter.MailFormatIncorrect", "email"),
        ("FailedOperation.PhoneBindUpper", "phone"),
        ("InvalidParameter.PhoneNumFormatIncorrect", "phone"),
        ("InvalidParameterValue.UnSupportArea", "country"),
        ("InvalidParameter.CountryCodeContentIncorrect", "country"),
        ("FailedOperation.TradeInfoIncorrect", "industry"),
        ("InvalidParameter.AccountTypeContentIncorrect", "account_type"),
        ("InvalidParameter.PasswordFormatIncorrect", "password"),
        ("InvalidParameter.ConfirmPasswordContentIncorrect", "confirmation"),
    ] {
        world.sandbox.inject(CREATE, 1, Fault::Error(code.into()));
        assert_eq!(invalid(create(&world).await)[0].0, field, "{code}");
        assert_eq!(stage(&world).await, Stage::Open, "{code}");
    }
    world.sandbox.set_quirks(Quirks { off_allowlist: true, ..Quirks::default() });
    assert_eq!(vendor_cause(create(&world).await), Cause::NotPermitted);
    world.sandbox.set_quirks(Quirks::default());
    joined(create(&world).await.unwrap());
}

#[tokio::test]
async fn a_weak_or_mistyped_password_is_not_sent() {
    let world = begun().await;
    let typed = Credentials {
        code: "12345".into(),
        password: "password".into(),
        confirmation: "other".into(),
    };
    assert_eq!(
        invalid(world.desk.credit.create_account(&world.operator, CONNECTION, ID, typed).await),
        [
            ("code", CreditProblem::NotACode.into()),
            ("password", CreditProblem::PasswordKinds.into()),
            ("confirmation", AccessProblem::PasswordsDiffer.into())
        ]
    );
    assert_eq!(world.calls_to(CREATE), 0);
}

#[tokio::test]
async fn the_password_is_not_stored() {
    let world = begun().await;
    for fault in [Fault::Error("InternalError".into()), Fault::LoseReply] {
        world.sandbox.inject(CREATE, 1, fault);
        create(&world).await.unwrap();
    }
    assert_eq!(stage(&world).await, Stage::Done);
    let dump = world.storage.dump().await;
    assert!(dump.contains("it@kestrel.example"));
    assert!(!dump.contains("Kestrel&"));
}

#[tokio::test]
async fn after_a_lost_reply_the_account_is_found_and_not_opened_again() {
    for fault in [Fault::LoseReply, Fault::Garble, Fault::ErrorAfterRunning("InternalError".into())]
    {
        let world = begun().await;
        world.sandbox.inject(CREATE, 1, fault);
        joined(create(&world).await.unwrap());
        assert_eq!((world.calls_to(CREATE), at_vendor(&world)), (1, once()));
        let outcomes = world.audit(Topic::Onboarding).await.into_iter().map(|entry| entry.outcome);
        assert_eq!(Vec::from_iter(outcomes.skip(3)), [Some(Outcome::Uncertain), None]);
    }
}

#[tokio::test]
async fn nothing_is_sent_again_until_the_account_has_been_looked_for() {
    let world = begun().await;
    world.sandbox.inject(CREATE, 1, Fault::LoseRequest);
    world.sandbox.inject(LIST, usize::MAX, Fault::Status(503));
    for _ in 0..2 {
        let progress = create(&world).await.unwrap();
        assert!(matches!(progress, Progress::Unfinished(Some(Error::Vendor(_)))), "{progress:?}");
        assert_eq!((stage(&world).await, world.calls_to(CREATE)), (Stage::InDoubt, 1));
    }
    let edit = world.desk.credit.save_sign_up(&world.operator, CONNECTION, ID, &kestrel()).await;
    assert_eq!(refused(edit), CreditProblem::SignUpSent);

    world.sandbox.clear_faults();
    assert!(matches!(look(&world).await, Progress::Unfinished(None)));
    assert_eq!((stage(&world).await, world.calls_to(CREATE)), (Stage::NotFound, 1));
    joined(create(&world).await.unwrap());
    assert_eq!(at_vendor(&world), once());
}

#[tokio::test]
async fn a_request_that_arrives_late_is_found_by_the_next_try() {
    let world = begun().await;
    world.sandbox.inject(CREATE, 1, Fault::DeliverLate(50));
    create(&world).await.unwrap();
    assert_eq!((stage(&world).await, at_vendor(&world)), (Stage::NotFound, vec![]));
    world.advance_minutes(1).await;
    let sent = world.calls_to(CREATE);
    joined(create(&world).await.unwrap());
    assert_eq!((world.calls_to(CREATE), at_vendor(&world)), (sent, once()));
}

#[tokio::test]
async fn neither_an_old_customer_nor_a_similar_address_is_taken_for_the_new_account() {
    let world = begun().await;
    let [old, similar] = [0, 1].map(|position| world.sandbox.customers()[position].uin);
    world.sandbox.edit_customer(old, |customer| customer.email = kestrel().email);
    let now = world.desk.now();
    world.sandbox.edit_customer(similar, |customer| {
        (customer.email, customer.bound_at) = (format!("audit{}", kestrel().email), now);
    });
    world.sandbox.inject(CREATE, 1, Fault::LoseReply);
    create(&world).await.unwrap();
    assert_eq!((stage(&world).await, world.calls_to(ALLOCATE)), (Stage::NotFound, 0));
}

#[tokio::test]
async fn an_account_that_is_not_listed_yet_gets_its_credit_when_it_is() {
    let world = begun().await;
    world.sandbox.inject(LIST, usize::MAX, Fault::Status(503));
    create(&world).await.unwrap();
    assert_eq!((stage(&world).await, world.calls_to(ALLOCATE)), (Stage::Created, 0));
    world.sandbox.clear_faults();
    joined(look(&world).await);
    assert_eq!((world.calls_to(CREATE), at_vendor(&world)), (1, once()));
}

#[tokio::test]
async fn a_failed_remark_does_not_cost_the_account_its_credit() {
    let world = begun().await;
    world.sandbox.inject("ModifyClientRemark", 1, Fault::Error("InvalidParameter".into()));
    let done = joined(create(&world).await.unwrap());
    assert_eq!(vendor_cause(done.remark), Cause::Refused);
    assert_eq!(at_vendor(&world), [(String::new(), "1500.00".to_owned())]);
}

#[tokio::test]
async fn a_sign_up_is_its_authors_alone_and_is_forgotten_after_a_week() {
    let world = begun().await;
    let colleague = world.actor(Role::Finance).await;
    let is_missing = async |actor: &Actor| {
        matches!(world.desk.credit.sign_up(actor, CONNECTION, ID).await, Err(Error::NotFound(_)))
    };
    let theirs = TypedCustomer { credit: "9000".into(), ..kestrel() };
    assert_eq!(
        not_found(world.desk.credit.save_sign_up(&colleague, CONNECTION, ID, &theirs).await),
        CreditProblem::NoSuchSignUp
    );
    assert!(is_missing(&colleague).await);
    let kept = world.desk.credit.sign_up(&world.operator, CONNECTION, ID).await.unwrap();
    assert_eq!(kept.details.credit.unwrap().0, usd("1500"));
    world.advance_minutes(7 * 24 * 60 + 1).await;
    world.desk.sweep().await.unwrap();
    assert!(is_missing(&world.operator).await);
}

#[tokio::test]
async fn a_form_that_is_finished_late_gives_no_second_first_credit() {
    for is_by_another_form in [true, false] {
        let world = begun().await;
        let (desk, actor) = (&world.desk, &world.operator);
        if is_by_another_form {
            world.sandbox.inject(CREATE, 1, Fault::LoseRequest);
            create(&world).await.unwrap();
            desk.credit.save_sign_up(actor, CONNECTION, "second", &kestrel()).await.unwrap();
            joined(
                desk.credit
                    .create_account(actor, CONNECTION, "second", credentials(VERIFY_CODE))
                    .await
                    .unwrap(),
            );
        } else {
            world.sandbox.inject(LIST, usize::MAX, Fault::Status(503));
            create(&world).await.unwrap();
            world.sandbox.clear_faults();
            let uin = world.sandbox.customers().pop().unwrap().uin;
            world.sandbox.allocate_in_console(uin, usd("1500"), "By hand");
        }
        assert_eq!(refused(joined(look(&world).await).credit), CreditProblem::HasCreditAlready);
        assert_eq!(at_vendor(&world), once());
    }
}

#[tokio::test]
async fn an_address_that_our_own_lost_request_took_is_not_blamed() {
    let world = begun().await;
    world.sandbox.inject(CREATE, 1, Fault::LoseReply);
    world.sandbox.inject(LIST, usize::MAX, Fault::Status(503));
    create(&world).await.unwrap();
    world.sandbox.clear_faults();
    let unlisted = vec![world.sandbox.customers().pop().unwrap().uin];
    world.sandbox.set_quirks(Quirks { unlisted, ..Quirks::default() });
    for expected in [Stage::NotFound, Stage::Taken, Stage::Taken] {
        create(&world).await.unwrap();
        assert_eq!(stage(&world).await, expected);
    }
    let other = TypedCustomer { email: "other@kestrel.example".into(), ..kestrel() };
    assert_eq!(
        refused(world.desk.credit.save_sign_up(&world.operator, CONNECTION, ID, &other).await),
        CreditProblem::SignUpSent
    );
    world.sandbox.set_quirks(Quirks::default());
    joined(look(&world).await);
    assert_eq!((world.calls_to(CREATE), at_vendor(&world)), (2, once()));
}

#[tokio::test]
async fn a_code_whose_answer_was_lost_can_still_be_used() {
    let world = World::synced().await;
    world.sandbox.inject(SEND_CODE, 1, Fault::LoseReply);
    let doubt =
        world.desk.credit.save_sign_up(&world.operator, CONNECTION, ID, &kestrel()).await.unwrap();
    assert_eq!(doubt.unwrap().cause, Cause::NoReply);
    joined(create(&world).await.unwrap());
}
