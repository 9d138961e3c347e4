//! What a partner may call beyond the actions that every partner has.

use crate::tencent::action::{Context, Refusal};

pub fn require_allowlist(context: &Context<'_>) -> Result<(), Refusal> {
    if context.quirks.off_allowlist {
        let message = "This partner is not on the action's allowlist.";
        return Err(Refusal::new("UnauthorizedOperation", message));
    }
    Ok(())
}

pub fn require_distributor(context: &Context<'_>) -> Result<(), Refusal> {
    if !context.books.is_distributor {
        let message = "Only a distributor has sub-resellers.";
        return Err(Refusal::new("UnauthorizedOperation.UinNoAuth", message));
    }
    Ok(())
}
