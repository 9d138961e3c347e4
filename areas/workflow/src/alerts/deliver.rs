use access::prelude::*;
use courier::{Message, Preset, Refusal, Undelivered, Webhook};
use futures::future::join_all;
use platform::{
    db::FromValue,
    outbox::{Envelope, Fate},
    readable_id,
    vault::Place,
};
use serde_json::json;

use super::{Alert, Channel, Medium, Newsworthy, alert::alerts_in, channel::load};
use crate::{
    WorkflowDesk, WorkflowProblem,
    alerts::{CHANNEL_SECRET, CHANNEL_URL},
};

const MAX_EVENTS_PER_ROUND: usize = 50;
const MAX_PER_MESSAGE: i64 = 100;

/// With the recipients of an email who did not get it.
pub type Delivery = std::result::Result<Vec<Refusal>, Undelivered>;

/// Finds the words, which this crate does not know.
pub trait Wording: Sync {
    type News: Newsworthy + FromValue + Send + 'static;

    /// One sentence.
    fn alert(&self, language: &str, alert: &Alert<Self::News>) -> String;
    /// Where to act on it, if the desk's address is known.
    fn link(&self, alert: &Alert<Self::News>) -> Option<String>;
    /// The subject of a message that holds several alerts.
    fn digest(&self, language: &str, count: usize) -> String;
    fn test(&self, language: &str) -> String;
}

#[derive(FromRow)]
struct Letter<N: FromValue + Send + 'static> {
    #[row(flatten)]
    envelope: Envelope,
    #[row(flatten)]
    alert: Alert<N>,
}

impl<N: FromValue + Send> AsRef<Envelope> for Letter<N> {
    fn as_ref(&self) -> &Envelope {
        &self.envelope
    }
}

impl WorkflowDesk {
    /// One round of background work. A channel that is down holds up no other.
    pub async fn deliver_alerts(&self, wording: &impl Wording) -> Result<()> {
        let due = sql!(
            "SELECT DISTINCT channel_id FROM outbox WHERE channel_id IS NOT NULL AND due_at <= ?",
            self.now()
        );
        let channels: Vec<i64> = due.all(&self.db).await?;
        join_all(channels.into_iter().map(|id| self.deliver_to(id, wording)))
            .await
            .into_iter()
            .collect()
    }

    /// Goes straight out, so that the person sees what happened.
    pub async fn test_channel(
        &self,
        actor: &Actor,
        id: i64,
        wording: &impl Wording,
    ) -> Result<std::result::Result<(), Undelivered>> {
        let channel = self.channel(actor, id).await?;
        if channel.medium == Medium::Email && self.mail_settings(actor).await?.is_none() {
            return Err(Error::refused(WorkflowProblem::NoMailServer));
        }
        let (text, sent_at) = (wording.test(&channel.language), self.now());
        let event = json!({ "type": "test", "timestamp": sent_at, "text": text, "data": {} });
        let message =
            Message { id: readable_id("msg_"), sent_at, subject: text.clone(), text, event };
        let outcome = self.carry(&channel, None, &message).await?;
        self.note_attempt(id, &[], &outcome).await?;
        Ok(failure_of(&outcome).map_or(Ok(()), |reason| Err(Undelivered(reason))))
    }

    /// People get all that is due in one message a round, which also keeps within the chat
    /// services' rate limits. A program gets each event alone.
    async fn deliver_to<W: Wording>(&self, channel_id: i64, wording: &W) -> Result<()> {
        let Some(_claim) = self.jobs.claim(format!("deliver {channel_id}")) else { return Ok(()) };
        let channel = load(channel_id, &self.db).await?;
        let is_program = channel.medium == Medium::Webhook;
        let pick = |letters: &mut Vec<Letter<W::News>>| {
            let only_to = letters[0].envelope.only_to.clone();
            letters.retain(|letter| letter.envelope.only_to == only_to);
            letters.truncate(match channel.medium.preset() {
                None => letters.len(),
                Some(Preset::Json) => 1,
                Some(chat) => {
                    let fits =
                        |count: &usize| chat.fits(&text_of(&letters[..*count], &channel, wording));
                    (2..=letters.len()).take_while(fits).last().unwrap_or(1)
                }
            });
        };
        for _ in 0..if is_program { MAX_EVENTS_PER_ROUND } else { 1 } {
            let due = alerts_in("outbox JOIN alerts ON id = alert_id").then(sql!(
                "WHERE channel_id = ? AND due_at <= ? ORDER BY id LIMIT ?",
                channel_id,
                self.now(),
                MAX_PER_MESSAGE
            ));
            let Some(taken) = self.take_letters(due, pick).await? else { break };
            let message = self.compose(&taken.letters, &channel, wording);
            let only_to = taken.letters[0].envelope.only_to.as_deref();
            let outcome = self.carry(&channel, only_to, &message).await?;
            let envelopes = Vec::from_iter(taken.letters.iter().map(AsRef::as_ref));
            self.note_attempt(channel_id, &envelopes, &outcome).await?;
            if let Some(reason) = failure_of(&outcome) {
                tracing::warn!(channel = channel.name, reason, "cannot deliver an alert");
                break;
            }
        }
        Ok(())
    }

    /// `letters` is empty for a test.
    async fn note_attempt(
        &self,
        channel_id: i64,
        letters: &[&Envelope],
        outcome: &Delivery,
    ) -> Result<()> {
        let (mut tx, now) = (self.db.write().await?, self.now());
        let deferred = outcome.iter().flatten().filter(|refusal| !refusal.is_final);
        let deferred = Vec::from_iter(deferred.map(|refusal| refusal.address.as_str())).join(", ");
        for letter in letters {
            let fate = match outcome {
                Ok(_) if deferred.is_empty() => Fate::Delivered,
                Ok(_) => Fate::TryAgainFor(deferred.clone()),
                Err(_) => Fate::TryAgain,
            };
            letter.settle(fate, now, &mut tx).await?;
        }
        let note = match failure_of(outcome) {
            None => sql!("UPDATE channels SET failure = NULL, delivered_at = ?", now),
            reason => sql!("UPDATE channels SET failure = ?", reason),
        };
        note.then(sql!("WHERE id = ?", channel_id)).run(&mut tx).await?;
        tx.commit().await
    }

    fn compose<W: Wording>(
        &self,
        letters: &[Letter<W::News>],
        channel: &Channel,
        wording: &W,
    ) -> Message {
        let Letter { envelope, alert } = &letters[0];
        let sentence = wording.alert(&channel.language, alert);
        let mut event = json!(alert.news);
        event["timestamp"] = json!(alert.raised_at);
        event["connection"] = json!(alert.connection);
        event["text"] = json!(sentence);
        event["url"] = json!(wording.link(alert));
        let subject = if letters.len() == 1 {
            sentence
        } else {
            wording.digest(&channel.language, letters.len())
        };
        Message {
            id: envelope.id.clone(),
            sent_at: self.now(),
            subject,
            text: text_of(letters, channel, wording),
            event,
        }
    }

    async fn carry(
        &self,
        channel: &Channel,
        only_to: Option<&str>,
        message: &Message,
    ) -> Result<Delivery> {
        let Some(preset) = channel.medium.preset() else {
            return self.send_mail(only_to.unwrap_or(&channel.shown_address), message, None).await;
        };
        let open = |place: Place, sealed: &Option<String>| {
            sealed
                .as_ref()
                .map(|sealed| self.vault.open(sealed, &place.owner_in(channel.id)))
                .transpose()
        };
        match (open(CHANNEL_URL, &channel.sealed_url), open(CHANNEL_SECRET, &channel.sealed_secret))
        {
            (Ok(url), Ok(secret)) => Ok(self
                .webhooks
                .post(&Webhook { preset, url: url.unwrap_or_default(), secret }, message)
                .await
                .map(|()| Vec::new())),
            (Err(error), _) | (_, Err(error)) => Ok(Err(Undelivered(format!("{error:#}")))),
        }
    }
}

fn failure_of(outcome: &Delivery) -> Option<String> {
    match outcome {
        Ok(refusals) => (!refusals.is_empty()).then(|| Refusal::describe(refusals)),
        Err(Undelivered(reason)) => Some(reason.clone()),
    }
}

fn text_of<W: Wording>(letters: &[Letter<W::News>], channel: &Channel, wording: &W) -> String {
    let paragraph = |Letter { alert, .. }: &Letter<W::News>| {
        let sentence = wording.alert(&channel.language, alert);
        wording.link(alert).map_or_else(|| sentence.clone(), |link| format!("{sentence}\n{link}"))
    };
    letters.iter().map(paragraph).collect::<Vec<_>>().join("\n\n")
}
