//! Counts every statement that this process runs, so its test must be alone in the binary.
#![cfg(test)]

mod harness;

use std::sync::atomic::{AtomicUsize, Ordering};

use customers::CustomerQuery;
use harness::*;
use model::Paging;
use tracing::{Event, Metadata, Subscriber, span};

static SELECTS: AtomicUsize = AtomicUsize::new(0);

struct SelectCounter;

impl Subscriber for SelectCounter {
    fn enabled(&self, metadata: &Metadata<'_>) -> bool {
        metadata.target() == "statements"
    }

    fn event(&self, event: &Event<'_>) {
        SELECTS.fetch_add(usize::from(format!("{event:?}").contains("SELECT")), Ordering::SeqCst);
    }

    fn new_span(&self, _: &span::Attributes<'_>) -> span::Id {
        span::Id::from_u64(1)
    }
    fn record(&self, _: &span::Id, _: &span::Record<'_>) {}
    fn record_follows_from(&self, _: &span::Id, _: &span::Id) {}
    fn enter(&self, _: &span::Id) {}
    fn exit(&self, _: &span::Id) {}
}

#[tokio::test]
async fn a_thousand_customers_are_listed_with_a_few_queries_and_no_vendor_call() {
    tracing::subscriber::set_global_default(SelectCounter).unwrap();
    let world = World::synced_with(1000).await;
    let calls = world.sandbox.calls().len();
    assert!(calls < 100, "the sync made {calls} vendor calls");

    SELECTS.store(0, Ordering::SeqCst);
    let query = CustomerQuery { paging: Paging::new(5, 200), ..CustomerQuery::default() };
    let page = world.desk.customers.customers(&world.operator, CONNECTION, &query).await.unwrap();
    assert_eq!((page.total, page.items.len()), (1000, 200));
    let selects = SELECTS.load(Ordering::SeqCst);
    assert!((1..=3).contains(&selects), "the list took {selects} queries");
    assert_eq!(world.sandbox.calls().len(), calls);
}
