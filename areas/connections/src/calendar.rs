use std::{error::Error, time::Duration};

use cloud::{Booked, Booking, Calendar};
use jiff::Timestamp;
use platform::db::{Db, sql};

/// Books vendor calls in the database, so that rate limits hold across every process that uses it.
pub struct SharedCalendar(pub Db);

#[async_trait::async_trait]
impl Calendar for SharedCalendar {
    async fn book(
        &self,
        Booking { lane, earliest, latest, length, slowed_until }: Booking<'_>,
    ) -> Result<Option<Booked>, Box<dyn Error + Send + Sync>> {
        let length_micros = i64::try_from(length.as_micros())?;
        // A time this far ahead was written before the clock was set back.
        let implausible = earliest + Duration::from_mins(1);
        let implausibly_slow = earliest + Duration::from_hours(1);
        let booking = sql!(
            "INSERT INTO call_slots (lane, free_at, slowed_until) VALUES (?, ?, ?)
             ON CONFLICT (lane) DO UPDATE
             SET free_at = CASE WHEN call_slots.free_at BETWEEN ? AND ?
                     THEN call_slots.free_at + ? ELSE excluded.free_at END,
                 slowed_until = CASE WHEN call_slots.slowed_until BETWEEN excluded.slowed_until AND ?
                     THEN call_slots.slowed_until ELSE excluded.slowed_until END
             WHERE call_slots.free_at <= ? OR call_slots.free_at > ?
             RETURNING free_at, slowed_until",
            lane,
            earliest + length,
            slowed_until,
            earliest,
            implausible,
            length_micros,
            implausibly_slow,
            latest,
            implausible,
        );
        let booked = booking.optional::<(Timestamp, Timestamp)>(&self.0).await?;
        Ok(booked
            .map(|(free_at, slowed_until)| Booked { starts_at: free_at - length, slowed_until }))
    }
}
