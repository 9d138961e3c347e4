//! How an act is performed: plainly, twice, in a race, or by a process that stalls or dies.

use std::time::Duration;

use platform::Error;
use tokio::time::{sleep, timeout};

use crate::{
    act::Act,
    harness::ClosedPort,
    process::{Process, Underway},
    run::Run,
    tally::Event,
    violation::{Checked, Violation},
    wire::{Point, Release},
};

/// In real time. An act that lasts longer may be waiting for a worker.
const PATIENCE: Duration = Duration::from_secs(2);
/// Until then the desk takes a dead sender for a slow one, and callers wait for it in real time.
const UNTIL_ABANDONED: Duration = Duration::from_secs(30);

impl Run {
    pub async fn perform_somehow(&mut self, act: Act) -> Checked {
        let process = self.dice.pick(&[0, 1]);
        match self.dice.roll(1..=100) {
            1..=6 => {
                self.count_if_submission(&act, Event::SubmittedAgain);
                self.perform(process, act.clone()).await?;
                self.perform(1 - process, act).await
            }
            7..=12 => {
                self.count_if_submission(&act, Event::SubmittedTwiceAtOnce);
                self.race(act.clone(), act).await
            }
            13..=60
                if let Act::Approve(_, id) = &act
                    && self.journal.consents.contains(id) =>
            {
                let decide = if self.dice.percent(60) { Act::Approve } else { Act::Reject };
                let [first, second] = self.scene.approvers.clone();
                self.tally.count(Event::TwoApproversAtOnce);
                self.race(decide(first, id.clone()), Act::Approve(second, id.clone())).await
            }
            13..=16 => {
                self.tally.count(Event::RacedTheWorkers);
                self.race(act, Act::WorkOnEverything).await
            }
            17..=20 if act.may_send() => self.crash_during_call(process, act).await,
            21 if act.may_send() => self.crash_at_any_moment(process, act).await,
            22..=29 if act.may_send() => self.stall_during_call(process, act).await,
            30..=31 if act.may_send() => self.perform_offline(process, act).await,
            _ => self.perform(process, act).await,
        }
    }

    pub async fn perform(&mut self, process: usize, act: Act) -> Checked {
        self.finish(self.processes[process].begin(act)).await
    }

    async fn race(&mut self, one: Act, other: Act) -> Checked {
        let second_process = self.dice.pick(&[0, 1, 1]);
        let one = self.processes[0].begin(one);
        let other = self.processes[second_process].begin(other);
        self.finish(one).await?;
        self.finish(other).await
    }

    async fn perform_offline(&mut self, process: usize, act: Act) -> Checked {
        let closed = ClosedPort::new();
        self.tally.count(Event::VendorUnreachable);
        self.scene.connect_to(&closed.endpoint()).await;
        self.perform(process, act).await?;
        self.scene.connect_to(&self.scene.wire.endpoint).await;
        Ok(())
    }

    async fn crash_during_call(&mut self, process: usize, act: Act) -> Checked {
        let (point, event) = self.dice.pick(&[
            (Point::BeforeAllocating, Event::KilledBeforeVendorGotIt),
            (Point::AfterAllocating, Event::KilledAfterVendorGotIt),
        ]);
        let underway = self.processes[process].begin(act.clone());
        let Some(release) = self.catch(point, &underway).await else {
            return self.finish(underway).await;
        };
        self.processes[process].kill().await;
        drop(release);
        self.tally.count(event);
        self.restart(process, act).await
    }

    /// Reaches what lies between calls, such as the middle of a transaction.
    async fn crash_at_any_moment(&mut self, process: usize, act: Act) -> Checked {
        let underway = self.processes[process].begin(act.clone());
        sleep(Duration::from_millis(self.dice.roll(0..=3).into())).await;
        self.processes[process].kill().await;
        if underway.await.is_err_and(|ended| ended.is_cancelled()) {
            self.tally.count(Event::KilledAtAnyMoment);
        }
        self.restart(process, act).await
    }

    /// Whoever was cut off tries again, as a browser's reload or a script's retry would.
    async fn restart(&mut self, process: usize, cut_off: Act) -> Checked {
        self.processes[process] = Process::start(self.scene.settings()).await;
        let again = self.dice.percent(60).then(|| self.processes[process].begin(cut_off));
        self.scene.pass(UNTIL_ABANDONED).await;
        let recovering = self.dice.pick(&[0, 1]);
        self.perform(recovering, Act::WorkOnAllocations).await?;
        let Some(again) = again else { return Ok(()) };
        self.finish(again).await
    }

    /// The other desk gives the process up for dead and carries on. Then the process wakes.
    async fn stall_during_call(&mut self, process: usize, act: Act) -> Checked {
        let (point, event) = self.dice.pick(&[
            (Point::BeforeAllocating, Event::StalledBeforeVendorGotIt),
            (Point::AfterAllocating, Event::StalledAfterVendorGotIt),
            (Point::AfterReading, Event::StalledWithStaleRead),
        ]);
        let underway = self.processes[process].begin(act);
        if let Some(release) = self.catch(point, &underway).await {
            self.tally.count(event);
            let seconds = self.dice.pick(&[10, 40, 280, 700]);
            self.scene.pass(Duration::from_secs(seconds)).await;
            self.perform(1 - process, Act::WorkOnAllocations).await?;
            release.send(()).unwrap();
        }
        self.finish(underway).await
    }

    /// `None` if the act ends without getting there. The wire shares this thread, so no call can
    /// slip past between the act's beginning and this.
    async fn catch(&self, point: Point, underway: &Underway) -> Option<Release> {
        let mut caught = self.scene.wire.hold_next(point);
        while !underway.is_finished() {
            if let Ok(release) = timeout(Duration::from_millis(1), &mut caught).await {
                return release.ok();
            }
        }
        None
    }

    async fn finish(&mut self, mut underway: Underway) -> Checked {
        let outcome = loop {
            match timeout(PATIENCE, &mut underway).await {
                Ok(ended) => break ended.unwrap(),
                Err(_) => self.scene.desk.credit.work_on_allocations().await.unwrap(),
            }
        };
        match outcome {
            Ok(stopped) => self.journal.stopped.extend(stopped),
            Err(Error::Refused(_) | Error::Vendor(_)) => {}
            // A form's review turns down a reclaim of more than there is.
            Err(Error::Invalid(found)) if found.iter().all(|it| it.field == "amount") => {}
            Err(error) => return Err(Violation::OperationFailed(error.to_string())),
        }
        Ok(())
    }

    fn count_if_submission(&mut self, act: &Act, event: Event) {
        use Act::{AllocateByForm, AllocateByScript, ConfirmBatch};
        if matches!(act, AllocateByScript(..) | AllocateByForm(..) | ConfirmBatch { .. }) {
            self.tally.count(event);
        }
    }
}
