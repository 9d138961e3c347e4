use std::{error::Error, time::Duration};

use cloud::Calendar;
use jiff::Timestamp;

use crate::db::{Db, sql};

/// Books vendor calls in the database, so that rate limits hold across every process that uses it.
pub(crate) struct SharedCalendar(pub(crate) Db);

#[async_trait::async_trait]
impl Calendar for SharedCalendar {
    async fn book(
        &self,
        lane: &str,
        earliest: Timestamp,
        latest: Timestamp,
        length: Duration,
    ) -> Result<Option<Timestamp>, Box<dyn Error + Send + Sync>> {
        let length_micros = i64::try_from(length.as_micros())?;
        // A booking this far ahead was made before the clock was set back.
        let implausible = earliest + Duration::from_mins(1);
        let booking = sql!(
            "INSERT INTO call_slots (lane, free_at) VALUES (?, ?)
             ON CONFLICT (lane) DO UPDATE
             SET free_at = CASE WHEN call_slots.free_at BETWEEN ? AND ?
                 THEN call_slots.free_at + ? ELSE excluded.free_at END
             WHERE call_slots.free_at <= ? OR call_slots.free_at > ?
             RETURNING free_at",
            lane,
            earliest + length,
            earliest,
            implausible,
            length_micros,
            latest,
            implausible,
        );
        Ok(booking.optional::<Timestamp>(&self.0).await?.map(|free_at| free_at - length))
    }
}
