//! How approvals reach what they are about, which this area does not know.

use std::fmt::Debug;

use access::prelude::*;
use async_trait::async_trait;
use platform::db::{FromValue, ToValue};
use serde::Serialize;

use super::{Approval, Verdict};
use crate::WorkflowDesk;

/// The kinds of thing that an area has approved.
pub trait Matter:
    Copy + Debug + Eq + Serialize + ToValue + FromValue + Send + Sync + 'static
{
    /// What has become of one that was approved.
    type Sequel: Clone + Debug + Eq + Send + Sync;

    /// Selected beside a row of `approvals`, for [`Self::sequel_in`].
    const SEQUEL_COLUMNS: &'static str;

    fn sequel_in(self, row: &Row) -> Result<Option<Self::Sequel>>;

    fn has_amount(self) -> bool;
}

#[async_trait]
pub trait Approvable: Sync {
    type Subject: Matter;

    /// Why it cannot be approved as things stand. `mark` is that of the review that the approver saw.
    async fn objection(
        &self,
        actor: &Actor,
        approval: &Approval<Self::Subject>,
        mark: Option<&str>,
    ) -> Result<Option<Problem>>;

    /// Ends its wait, in the transaction that ends the request.
    async fn conclude(
        &self,
        approval: &Approval<Self::Subject>,
        verdict: Verdict,
        tx: &mut Tx,
    ) -> Result<()>;

    /// Once an approval is committed, and again if it is repeated.
    async fn carry_out(&self, approval: &Approval<Self::Subject>) -> Result<()>;
}

/// The requests about what `subjects` holds.
pub struct Approvals<'a, A> {
    pub workflow: &'a WorkflowDesk,
    pub subjects: &'a A,
}

impl<A> Clone for Approvals<'_, A> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<A> Copy for Approvals<'_, A> {}
