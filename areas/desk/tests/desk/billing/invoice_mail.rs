use billing::{
    BillingProblem,
    business::EmailTemplates,
    invoices::{Invoice, Letter, MailState, Stationery},
};
use desk::{alerts::News, backups::UnreadableSecrets};
use workflow::WorkflowProblem;

use crate::{harness::*, workflow::channels::mail_server};

const FIRST: &str = "INV-2026-00001";

#[derive(Clone)]
pub struct Blank;

impl Stationery for Blank {
    fn letter(
        &self,
        invoice: &Invoice,
        _: Option<Vec<u8>>,
        _: &EmailTemplates,
    ) -> Result<Letter, String> {
        let subject = format!("{}\r\nBcc: thief@elsewhere.example", invoice.heading.number);
        Ok(Letter {
            subject,
            text: "Attached".into(),
            file_name: "it.pdf".into(),
            pdf: b"%PDF-\xff".into(),
        })
    }
}

async fn issued(port: u16) -> World {
    let world = World::checked(month(10), vec![line("Compute", "100")]).await;
    world.set_details(|typed| typed.emails = "ap@acme.example, cfo@acme.example".into()).await;
    world.desk.workflow.set_mail_server(&world.operator, &mail_server(port)).await.unwrap();
    world.close(month(10)).await;
    world
}

pub async fn email(world: &World, number: &str, earlier: usize) -> platform::Result<bool> {
    let mark = world.desk.billing.mailing_of(&world.operator, number).await?.mark();
    world.desk.billing.email_invoice(&world.operator, number, (earlier, &mark)).await
}

async fn state_after_a_round(world: &World) -> Option<MailState> {
    world.desk.billing.deliver_invoices(&Blank).await.unwrap();
    world.invoice(FIRST).await.heading.mail
}

#[tokio::test]
async fn no_second_click_or_second_node_sends_an_invoice_twice() {
    let listener = MailListener::start().await;
    let world = issued(listener.port).await;
    let (World { desk, operator, .. }, other) = (&world, world.second_desk().await);
    let mark = desk.billing.mailing_of_month(operator, month(10)).await.unwrap().mark();
    let all = async || desk.billing.email_month(operator, month(10), &mark).await.unwrap();
    let (one, again, with_all) =
        tokio::join!(email(&world, FIRST, 0), email(&world, FIRST, 0), all());
    assert_eq!(usize::from(one.unwrap()) + usize::from(again.unwrap()) + with_all, 1);
    assert!(!email(&world, FIRST, 1).await.unwrap(), "one is still waiting");
    tokio::try_join!(desk.billing.deliver_invoices(&Blank), other.billing.deliver_invoices(&Blank))
        .unwrap();

    assert_eq!((email(&world, FIRST, 0).await.unwrap(), all().await), (false, 0));
    world.advance_minutes(5).await;
    assert_eq!(state_after_a_round(&world).await, Some(MailState::Sent));
    let [said] = &listener.conversations()[..] else { panic!("{:?}", listener.conversations()) };
    for part in [
        "RCPT TO:<ap@acme.example>",
        "RCPT TO:<cfo@acme.example>",
        "filename=\"it.pdf\"",
        "JVBERi3/",
    ] {
        assert!(said.contains(part), "no {part} in {said}");
    }
    assert!(!said.contains("\nBcc"), "{said}");

    assert!(email(&world, FIRST, 1).await.unwrap(), "sending again on purpose is allowed");
    state_after_a_round(&world).await;
    assert_eq!(listener.conversations().len(), 2);
}

#[tokio::test]
async fn one_that_cannot_be_delivered_is_tried_for_a_day_and_then_raises_an_alert() {
    let closed = ClosedPort::new();
    let world = issued(closed.endpoint().rsplit(':').next().unwrap().parse().unwrap()).await;
    let is_raised = async || {
        world.news().await.iter().any(|news| matches!(news, News::InvoiceUndelivered { .. }))
    };
    email(&world, FIRST, 0).await.unwrap();
    assert_eq!(
        (state_after_a_round(&world).await, is_raised().await),
        (Some(MailState::Waiting), false)
    );
    world.advance_minutes(24 * 60).await;
    assert_eq!(
        (state_after_a_round(&world).await, is_raised().await),
        (Some(MailState::GivenUp), true)
    );

    let listener = MailListener::start().await;
    world
        .desk
        .workflow
        .set_mail_server(&world.operator, &mail_server(listener.port))
        .await
        .unwrap();
    email(&world, FIRST, 1).await.unwrap();
    assert_eq!(
        (state_after_a_round(&world).await, is_raised().await),
        (Some(MailState::Sent), false)
    );
}

#[tokio::test]
async fn a_corrected_address_takes_the_place_of_one_that_keeps_failing() {
    let closed = ClosedPort::new();
    let world = issued(closed.endpoint().rsplit(':').next().unwrap().parse().unwrap()).await;
    email(&world, FIRST, 0).await.unwrap();
    state_after_a_round(&world).await;
    assert!(!email(&world, FIRST, 1).await.unwrap());
    world.set_details(|typed| typed.emails = "right@acme.example".into()).await;
    assert!(email(&world, FIRST, 1).await.unwrap());
    let mails = world.desk.billing.mails_of(&world.operator, FIRST).await.unwrap();
    assert_eq!(
        Vec::from_iter(mails.iter().map(|mail| mail.state)),
        [MailState::GivenUp, MailState::Waiting]
    );
}

#[tokio::test]
async fn a_cancellation_is_emailed_only_to_someone_who_got_the_invoice() {
    let listener = MailListener::start().await;
    let world = issued(listener.port).await;
    let unsent = async || {
        let mailing =
            world.desk.billing.mailing_of_month(&world.operator, month(10)).await.unwrap();
        Vec::from_iter(mailing.addressed.into_iter().map(|(heading, _)| heading.number))
    };
    world.credit(FIRST, cancellation(0)).await.unwrap();
    world.close(month(10)).await;
    assert_eq!(unsent().await, ["INV-2026-00002"]);
    email(&world, "INV-2026-00002", 0).await.unwrap();
    state_after_a_round(&world).await;
    world.credit("INV-2026-00002", cancellation(0)).await.unwrap();
    world.close(month(10)).await;
    assert_eq!(unsent().await, ["INV-2026-00003", "CN-2026-00002"]);
}

#[tokio::test]
async fn it_needs_a_mail_server_and_an_address_that_the_person_saw() {
    let world = World::checked(month(10), vec![line("Compute", "100")]).await;
    world.close(month(10)).await;
    assert_eq!(refused(email(&world, FIRST, 0).await), WorkflowProblem::NoMailServer);
    world.desk.workflow.set_mail_server(&world.operator, &mail_server(9)).await.unwrap();
    let seen = world.desk.billing.mailing_of(&world.operator, FIRST).await.unwrap();
    assert_eq!(seen.addressed[0].1, world.customer().await.email);

    world.storage.execute("UPDATE customers SET email = 'a***@acme.example'").await;
    assert_eq!(refused(email(&world, FIRST, 0).await), BillingProblem::NoBillingEmail);
    world.set_details(|typed| typed.emails = "other@acme.example".into()).await;
    let stale = world.desk.billing.email_invoice(&world.operator, FIRST, (0, &seen.mark())).await;
    assert_eq!(refused(stale), BillingProblem::MailingOutdated);
}

#[tokio::test]
async fn neither_a_restored_nor_a_cancelled_invoices_email_goes_out() {
    let listener = MailListener::start().await;
    let world = issued(listener.port).await;
    email(&world, FIRST, 0).await.unwrap();
    let backup = world.storage.data_dir().join("backup");
    world.desk.back_up(&world.operator, &backup).await.unwrap();
    world.desk.restore(&world.operator, &backup, UnreadableSecrets::Refuse).await.unwrap();
    assert_eq!(state_after_a_round(&world).await, Some(MailState::GivenUp));

    email(&world, FIRST, 1).await.unwrap();
    world.credit(FIRST, cancellation(0)).await.unwrap();
    assert_eq!(state_after_a_round(&world).await, None);
    assert_eq!(refused(email(&world, FIRST, 0).await), BillingProblem::InvoiceNotStanding);
    assert_eq!(listener.conversations().len(), 0);
}

#[tokio::test]
async fn a_refused_recipient_is_named_at_once_and_holds_up_no_other() {
    let listener = MailListener::start().await;
    let world = issued(listener.port).await;
    let World { desk, operator, .. } = &world;
    let unsent = async || desk.billing.mailing_of_month(operator, month(10)).await.unwrap();
    world.set_details(|typed| typed.emails = "gone@acme.example, ap@acme.example".into()).await;
    email(&world, FIRST, 0).await.unwrap();
    assert_eq!(state_after_a_round(&world).await, Some(MailState::GivenUp));
    assert!(listener.conversations()[0].contains("RCPT TO:<ap@acme.example>"));
    let failure =
        desk.billing.mail_failures(operator, month(10)).await.unwrap().remove(0).reason.unwrap();
    assert!(
        failure.starts_with("gone@acme.example: ") && failure.contains("no such user"),
        "{failure}"
    );
    let names_it = |news: &News| matches!(news, News::InvoiceUndelivered { addresses, .. } if addresses == "gone@acme.example");
    assert!(world.news().await.iter().any(names_it));
    assert_eq!(unsent().await.addressed, []);

    world.set_details(|typed| typed.emails = "cfo@acme.example, ap@acme.example".into()).await;
    let mailing = unsent().await;
    assert_eq!(mailing.addressed[0].1, "cfo@acme.example");
    assert_eq!(desk.billing.email_month(operator, month(10), &mailing.mark()).await.unwrap(), 1);
    assert_eq!(state_after_a_round(&world).await, Some(MailState::Sent));
    assert!(
        !listener.conversations()[1].contains("<ap@") && !world.news().await.iter().any(names_it)
    );
}

#[tokio::test]
async fn a_recipient_who_is_put_off_is_tried_again_alone() {
    let listener = MailListener::start().await;
    let world = issued(listener.port).await;
    world.set_details(|typed| typed.emails = "busy@acme.example, ap@acme.example".into()).await;
    email(&world, FIRST, 0).await.unwrap();
    assert_eq!(state_after_a_round(&world).await, Some(MailState::Waiting));
    world.advance_minutes(1).await;
    assert_eq!(state_after_a_round(&world).await, Some(MailState::Sent));
    let [_, second] = &listener.conversations()[..] else {
        panic!("{:?}", listener.conversations())
    };
    assert!(second.contains("RCPT TO:<busy@") && !second.contains("RCPT TO:<ap@"), "{second}");
}

#[tokio::test]
async fn a_mail_servers_own_fault_is_not_held_against_the_address() {
    let listener = MailListener::start().await;
    let world = issued(listener.port).await;
    let World { desk, operator, .. } = &world;
    world.set_details(|typed| typed.emails = "far@acme.example".into()).await;
    email(&world, FIRST, 0).await.unwrap();
    assert_eq!(state_after_a_round(&world).await, Some(MailState::Waiting));

    world.set_details(|typed| typed.emails = "gone@acme.example".into()).await;
    email(&world, FIRST, 1).await.unwrap();
    assert_eq!(state_after_a_round(&world).await, Some(MailState::GivenUp));
    desk.workflow.set_mail_server(operator, &mail_server(listener.port)).await.unwrap();
    let unsent = desk.billing.mailing_of_month(operator, month(10)).await.unwrap();
    assert_eq!(unsent.addressed[0].1, "gone@acme.example");
}
